import type { EffectFunction } from '../../history/describe-effect'
import type { Key, Progress } from '../../program/effect'
import type { FirstEffect, Next, ProgramConfig } from '../../program/program'
import type { Sub } from '../../program/subscription'
import type { Browser, Visitor } from './browser/options'
import type { Screen } from './mount/screen'
import type { Which } from './moves'
import type { PageElement } from './screen/page-element'
import type { RequestFault } from './server/faults'
import type { ModelServer, Outcome } from './server/model-server'
import type { Responding } from './state'

/** A program under test, and the world around it. */
export interface TestedProgram<
  State,
  Action,
  Args extends readonly unknown[] = [],
  Context = unknown,
  Message = never,
  Keys extends Key = Key,
  ServerState = unknown,
  Served extends readonly EffectFunction[] = [],
> {
  readonly init: (...args: Args) => readonly [State, FirstEffect<Action, Message>]
  readonly update: (
    state: State,
    action: Action,
    context: Context,
  ) => Next<NoInfer<State>, NoInfer<Action>, Message>
  readonly subscriptions?:
    ((state: NoInfer<State>, context: Context) => Sub<NoInfer<Action>, Keys>) | undefined
  /** With it, errors go there instead of failing the test. */
  readonly onError?: ProgramConfig<State, Action>['onError']
  /** For a child that is tested alone: what its parent would provide. */
  readonly context?: NoInfer<Context>
  /** With it, the router, storage and the clock work, and the `view` can be used. */
  readonly browser?: Browser
  /** The view of a root component, of any view layer. */
  readonly view?: unknown
  /** Mounts React, Vue, Svelte or another view layer on jsdom. It implies a `browser`. */
  readonly screen?: Screen<NoInfer<State>, NoInfer<Action>>
  readonly server?: ModelServer<ServerState, Served>
  /** For an app that renders on its server: the options for `hydrate`. With it, `explore` hydrates too. */
  readonly respond?: Responding
}

/** The type of `this`: a sentence if the program needs a context and has none. An error prints only that. */
export type UnlessContextIsMissing<Context, Fields> = NoInfer<
  unknown extends Context
    ? unknown
    : 'context' extends Fields
      ? unknown
      : [keyof Context & string] extends [never]
        ? 'The program needs a context. Test an ancestor that provides it, or pass context'
        : `Nothing provides ${keyof Context & string}. Add it to the provide of an ancestor, or pass context`
>

/** The arguments of `init`. A single one that may be `undefined` can be left out. */
export type InitArgs<Args extends readonly unknown[]> = Args extends readonly [infer Input]
  ? undefined extends Input
    ? [input?: Input]
    : Args
  : Args

/** A call that an effect asked for, and that has not been settled. */
export interface PendingCall {
  readonly run: EffectFunction
  readonly input: unknown
}

/** What is around the program, as a test or a check can read it. */
export interface Environment<ServerState> {
  /** The state of the model server. */
  readonly server: ServerState
  /** The app's URL, with a `browser`. */
  readonly url: string
  /** What local storage holds, with a `browser`. */
  readonly storage: Readonly<Record<string, string>>
  /** The browser's cookies by name, with those that are HttpOnly. */
  readonly cookies: Readonly<Record<string, string>>
  /** What the view shows, with a `browser`. */
  readonly page: PageElement & {
    readonly title: string | undefined
    /** The element that has the focus. */
    readonly focused: PageElement | undefined
  }
}

type InputOf<Run extends EffectFunction> = Which<Parameters<Run>[0]>

/** Among controls of one name, how many to pass over. */
type Nth = Pick<Which, 'index'>

/** An element, by its role and accessible name. */
type Place = readonly [role: string, name: string, which?: Nth]

/** A key that is computed may be any. */
type Known<Name, Keys> = string extends Name
  ? Name
  : number extends Name
    ? Name
    : Name extends Keys
      ? Name
      : Keys

/** A program whose outside world is played by the test. Its methods work unbound. */
export interface TestProgram<
  State,
  Action,
  Message = unknown,
  Context = never,
  Keys extends Key = Key,
  ServerState = unknown,
> extends Environment<ServerState> {
  readonly state: State
  /** Every action that reached `update`, in order. */
  readonly actions: readonly Action[]
  /** Every message that it told an ancestor, in order. */
  readonly messages: readonly Message[]
  /** The calls that wait for `resolve` or `reject`, oldest first. A cancelled call leaves the list. */
  readonly pending: readonly PendingCall[]
  /** The running subscriptions, oldest first. `scope` is there only inside a scope or a child. */
  readonly subscriptions: readonly {
    readonly key: Key
    readonly input: unknown
    readonly scope?: readonly Key[]
  }[]
  /** Dispatches an action. */
  readonly send: (action: Action) => void
  /** Gives the oldest pending call of `run` its value: a Result, under the Result strategies. */
  readonly resolve: <Run extends EffectFunction>(
    run: Run,
    value: Outcome<Run>,
    which?: InputOf<Run>,
  ) => void
  /** Makes the oldest pending call of `run` throw. */
  readonly reject: <Run extends EffectFunction>(
    run: Run,
    error: unknown,
    which?: InputOf<Run>,
  ) => void
  /** Makes the oldest pending call of `run` report its progress. */
  readonly progress: <Run extends EffectFunction>(
    run: Run,
    value: Progress,
    which?: InputOf<Run>,
  ) => void
  /** Acts as the oldest subscription with this key: `value` is what its `start` would dispatch. */
  emit<Name extends Key = Key>(key: Known<Name, Keys>, value: unknown, which?: Which): void
  /** Moves the clock, which starts at 0. Delays end and `Sub.every` ticks, in order. */
  readonly advance: (ms: number) => void
  /** Gives a child another context. */
  readonly provide: (context: Context) => void
  /** The text of a history file, for the panel or `replay`. */
  readonly history: () => string
  /** Stops the program. Throws, naming them, if calls or delays are still pending. */
  readonly finish: () => void

  /** The server handles the oldest call of `run`, and its reply is on the way. */
  readonly handle: <Run extends EffectFunction>(
    run: Run,
    which?: InputOf<Run> & { readonly cancelled?: boolean },
  ) => Promise<void>
  /** The reply to that call arrives. The server handles it first, unless it has. */
  readonly answer: <Run extends EffectFunction>(run: Run, which?: InputOf<Run>) => Promise<void>
  /**
   * The network loses one request of that call. If the server has handled it, only the reply is lost.
   * With `as`, the request gets a portal's page, no answer at all, a 429 or a 401.
   */
  readonly fail: <Run extends EffectFunction>(
    run: Run,
    which?: InputOf<Run> & { readonly as?: RequestFault },
  ) => Promise<void>
  /** The credentials that expired, or the cookies that were cleared, are good again. */
  readonly renewSession: () => Promise<void>
  /**
   * Runs the `onIterable` with this key against the model server, to its end or for so many `values`.
   * With `fails`, the connection breaks after those.
   */
  readonly stream: (
    key: Key,
    options?: Nth & { readonly values?: number; readonly fails?: boolean },
  ) => Promise<void>
  /** Answers calls, oldest first, until the server has none left. The oldest call of `except` stays. */
  readonly settle: (options?: { readonly except?: EffectFunction }) => Promise<void>
  /** Does what `settle` does, for every tab of every user. */
  readonly settleAll: () => Promise<void>
  /** The oldest thing on its way along this tab's sockets and event streams arrives. */
  readonly receive: () => Promise<void>
  /**
   * This tab's sockets and event streams break, and what was on its way along them is lost.
   * With `silently` they seem to stay open, and carry nothing.
   */
  readonly disconnect: (options?: { readonly silently?: boolean }) => Promise<void>
  /** The browser loses the network. Its connections break, and its requests fail when they are answered. */
  readonly offline: () => Promise<void>
  readonly online: () => Promise<void>
  /** Makes one of the server's `changes` happen. */
  readonly change: (name: string) => Promise<void>

  /** Clicks a link, a button, a checkbox or the like, by its role and accessible name. */
  readonly click: (role: string, name: string, which?: Nth) => Promise<void>
  /** Replaces the text of the field with this label and leaves it. In a `select`, chooses that option. */
  readonly type: (label: string, text: string, which?: Nth) => Promise<void>
  /** Presses a key, such as `Enter` or `Alt+ArrowUp`, in the field or control of this name. With `null`, wherever the focus is. */
  readonly press: (label: string | null, key: string, which?: Nth) => Promise<void>
  /** Drags one element and drops it on another. */
  readonly drag: (from: Place, to: Place) => Promise<void>
  /** Types the texts, by label, and submits the form that has this name or this submit button. */
  readonly submit: (
    name: string,
    texts?: Readonly<Record<string, string>>,
    which?: Nth,
  ) => Promise<void>
  /** Answers the browser's question about leaving unsaved work. */
  readonly confirm: (leave: boolean) => Promise<void>
  readonly back: () => Promise<void>
  readonly forward: () => Promise<void>
  /** Starts the program again. The history and storage stay. */
  readonly reload: () => Promise<void>
  /** Enters an address: a reload, at a new entry of the history. */
  readonly visit: (url: string) => Promise<void>
  /** Loads the tab's address, or this one, from the server's HTML. It throws if the view then differs. */
  readonly hydrate: (url?: string) => Promise<void>
  /** The user comes back to the window. */
  readonly refocus: () => Promise<void>
  /** The browser erases the site's storage, cookies and offline database, while its tabs stay open. */
  readonly clearStorage: () => Promise<void>
  /** Nothing runs in this tab until `resume`: no timer, reply or message. It keeps its locks. */
  readonly freeze: () => Promise<void>
  /** The user comes back to a frozen tab, and what was held up in it happens. */
  readonly resume: () => Promise<void>
  /** Closes the tab. */
  readonly close: () => Promise<void>
  /** Opens another tab of this browser: by default at this tab's address. */
  readonly openTab: (
    url?: string,
  ) => TestProgram<State, Action, Message, Context, Keys, ServerState>
  /** Opens another user's browser on the same server. It shares no cookies or storage with this one. */
  readonly openBrowser: (
    browser?: Visitor,
  ) => TestProgram<State, Action, Message, Context, Keys, ServerState>
}
