// The part protocol: all that `compose`, the server, the test kit and the devtools know of a part.
import type { Dispatch, Effect, Key } from '../effect'
import type { Next } from '../program'
import type { Sub } from '../subscription'

/** A parent's state, without its type. */
export type Fields = Readonly<Record<string, unknown>>
export type AnyNext<State = Fields> = Next<State, unknown, unknown>

/**
 * Something that a program wants to read, and that a part above it serves, such as an entry of
 * `ulmus/data`. `read` finds it in what that part has put in the context.
 */
export interface Need<Value = unknown, Context = never> {
  readonly read: (context: Context) => Value
}

/** A need, or a list of them in which falsy members are skipped. */
export type Needs = Need | false | null | undefined | 0 | '' | readonly Needs[]

/** A program that runs inside another. It may read a `Context`, and tell a `Message`. */
export interface ChildProgram<State, Action, Context = unknown, Message = never> {
  readonly init?: (...args: never) => Next<unknown, unknown, Message>
  readonly update: (
    state: State,
    action: Action,
    context: Context,
  ) => Next<NoInfer<State>, NoInfer<Action>, Message>
  readonly subscriptions?:
    ((state: NoInfer<State>, context: Context) => Sub<NoInfer<Action>>) | undefined
  /** What it wants from `ulmus/data`. */
  readonly needs?: ((state: NoInfer<State>, context: Context) => Needs) | undefined
}

/** The user has `left`, and may return, as when a session expires. If another comes, they are then `replaced`. */
export type UserEvent = 'left' | 'replaced'

/** What a part is told after each action of its parent. */
export interface Change<State, Context = unknown> {
  /** The part's state before the action. */
  readonly before: State
  /** Its state after its own `update`. Only the parent's `update` can have changed it since. */
  readonly handled: State
  /** Where its parent keeps it. */
  readonly field: string
  readonly parent: Fields
  readonly parentBefore: Fields
  /** The context that the parent gives its parts in one of those two states. */
  readonly contextOf: (parent: Fields) => Context
  /**
   * What the parent and its descendants need, with `standIn` in place of the part's state. The result
   * is cached, and is computed again when `standIn` or another field of the parent changes.
   */
  readonly needsWith: (standIn: State & object) => Needs
  /** For the part that knows who the user is: the effect that tells the others, through `onUser`. */
  readonly announce?: (event: UserEvent) => Effect<never>
}

type Follower<State, Action, Context, Message> = (
  state: State,
  change: Change<State, Context>,
) => Next<State, Action, Message>

/** How the tools name an action: `{ name: 'read article', input: 'elm', outcome: 'failed' }`. */
export interface Description {
  readonly name: string
  readonly input?: unknown
  readonly outcome?: string
}

/** Rows for the debugger to show. Their fields are its columns. */
export interface Listing {
  readonly title: string
  readonly rows: readonly Fields[]
}

/** What a part consists of, whatever its state. */
export interface Inventory {
  readonly programs?: readonly object[]
  /** The names that it may show on the host, as pages do. */
  readonly pages?: readonly string[]
  /** The effect functions that it may call. */
  readonly functions?: readonly object[]
}

/** What the debugger, the server and the test kit may ask of a part, at any depth. */
export interface PartTools<State = unknown, Action = unknown, Context = unknown, Message = never> {
  /** What the debugger calls an action. */
  describe?(action: Action, before: State): Description | undefined
  /** What the debugger shows beside the state. */
  tables?(state: State, now: number): readonly Listing[]
  /** What `replay` compares in place of the state, whose shape may then change between releases. */
  outline?(state: State): unknown
  /** The programs that run inside it now. */
  children?(state: State): readonly { id?: Key; program: object; state: unknown }[]
  /** What `explore` should reach. */
  inventory?(): Inventory
  /** Fetches the code that this state needs, or with no state all of it. */
  load?(state?: State): Promise<void>
  /** The work to do when the browser goes on from a server's state. */
  resume?(
    state: State,
    from?: {
      readonly parent: Fields
      /** The state that the parent's `init` gives in the browser, where its effects are started. */
      readonly firstParent: Fields
      readonly context: Context
    },
  ): Effect<Action, Message>
}

/** The members with which the cache serves `reads`, and the pages pass their children's on. */
interface Serving<State, Action, Context, Message> {
  /** What its children want a part above to serve. */
  needs?(state: State, context: Context): Needs
  /** Runs before any part's `follow`: drops what no other part may see any more. */
  readonly forget?: Follower<State, Action, Context, Message> | undefined
  /** Runs after every part's `follow`: starts loading what is now needed. */
  readonly serve?: Follower<State, Action, Context, Message> | undefined
}

/** Before 0.4 a part had the members of `tools` itself, and they still work there. */
interface OlderMembers<Tools extends Partial<Record<keyof PartTools, unknown>>> {
  /** @deprecated Put it under `tools`. */
  describe?: Tools['describe']
  /** @deprecated Put it under `tools`. */
  tables?: Tools['tables']
  /** @deprecated Put it under `tools`. */
  outline?: Tools['outline']
  /** @deprecated Put it under `tools`. */
  children?: Tools['children']
  /** @deprecated Put it under `tools`. */
  inventory?: Tools['inventory']
  /** @deprecated Put it under `tools`. */
  load?: Tools['load']
  /** @deprecated Put it under `tools`. */
  resume?: Tools['resume']
}

/**
 * One field of a parent's state, and the logic that owns it. Its actions are the parent's, each of
 * the form `{ type, action }`, and so are the keys of its effects and subscriptions.
 */
export interface Part<
  State = unknown,
  Action = unknown,
  Context = unknown,
  Message = never,
  View = unknown,
  Provided = unknown,
>
  extends
    Serving<State, Action, Context, Message>,
    OlderMembers<PartTools<State, Action, Context, Message>> {
  /** The types of the parent's actions that go to this part. */
  readonly types: readonly string[]
  readonly init: (parent: Fields, context: Context) => Next<State, Action, Message>
  /** Returns nothing to drop the action, as when it was meant for a child that has left. */
  update(state: State, action: Action, context: Context): Next<State, Action, Message> | undefined
  subscriptions?(state: State, context: Context): Sub<Action>
  /** What the parent's view gets under the part's name. */
  draw?(state: State, dispatch: Dispatch<Action>, context: Context): View
  /** Fields for the context of the parent and its descendants. What needs read goes under a symbol. */
  provide?(state: State): Provided
  /** Runs after each action of the parent's. With nothing to do, it returns the very same state. */
  readonly follow?: Follower<State, Action, Context, Message> | undefined
  /** What `follow` reads of its parent's state: by default, all of it. */
  input?(parent: Fields): unknown
  /** Whether an `ask` about this topic is for this part, and not for one further up. */
  answers?(topic: string): boolean
  /** What to do when another part announces a change of user. For `left`, it gets the states from before. */
  onUser?(event: UserEvent, state: State, context: Context, parent: Fields): Effect<Action, Message>
  readonly tools?: PartTools<State, Action, Context, Message> | undefined
}

export type AnyPart = Part<unknown, unknown, unknown, unknown>

/** A program that `compose` or an `embed` has made, as the tools see it. */
export interface Assembled {
  /** By their field. */
  readonly parts?: Readonly<Record<string, unknown>> | undefined
  /** What the app itself wrote, before the parts were built in. */
  readonly own?: object | undefined
}

/** Thrown by a part whose code has yet to be fetched. A tool can call `load`, and try again. */
export class CodeNotLoaded extends Error {
  constructor(
    message: string,
    readonly load: () => Promise<void>,
  ) {
    super(message)
  }
}
