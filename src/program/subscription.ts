import type { AnyAction, Dispatch, Effect, FromArgument, InputOf, Key } from './effect'
import type { Loop } from './program'
import { createSubscriptionRunner, type Nest, type SubscriptionRunner } from './subscription-runner'
import { repeat } from './timer'
import type { World } from './world'

/** One source of actions, as plain data. Build it with `Sub.from` or `Sub.every`. */
export interface Source<Action = unknown, Keys extends Key = Key> {
  readonly key: Keys
  /** The enclosing scopes, outermost first. */
  readonly scopes: readonly Key[]
  readonly input: unknown
  readonly start: (dispatch: Dispatch<unknown>, input: never) => (() => void) | void
  readonly toAction: (value: never) => Action
  /** Performed in place of `start`, and cancelled when the subscription ends. */
  readonly effect?: Effect<unknown>
  /** Tells apart timers of one period: the text of their functions. */
  readonly hint?: string
  /** Runs the subscriptions inside it, in place of `start`. */
  readonly nest?: Nest
  /** On a source of visits, each with a `url`: goes to one, when the debugger has replaced the state. */
  readonly restore?: (url: string) => void
  /** What `nest` gets with each new description. */
  readonly group?: unknown
  /** A subscription brings its runner along, so that an app with none does not ship it. */
  readonly createRunner: (world: World, loop: Loop) => SubscriptionRunner
}

/** What a program listens to: a subscription, or a list of them in which falsy members are skipped. Where its `Keys` are inferred, a test cannot `emit` another. */
export type Sub<Action, Keys extends Key = Key> =
  Source<Action, Keys> | false | null | undefined | 0 | '' | readonly Sub<Action, Keys>[]

// This runs several times for each action, and `flat` takes many times as long.
export function sourcesOf<Action, Keys extends Key = Key>(
  subs: Sub<Action, Keys>,
  all: Source<Action, Keys>[] = [],
): Source<Action, Keys>[] {
  if (Array.isArray(subs)) for (const member of subs) sourcesOf(member, all)
  else if (subs) all.push(subs as Source<Action, Keys>)
  return all
}

/** Every source is made here, so that all have one shape, which is quick to copy and to compare. */
export const sourceOf = <Action, Keys extends Key>(
  {
    key,
    input,
    start,
    effect,
    hint,
    nest,
    group,
    restore,
  }: Pick<Source<unknown, Keys>, 'key'> & Partial<Source>,
  toAction = (action: never): Action => action,
  scopes: Source['scopes'] = [],
): Source<Action, Keys> => ({
  key: key as Keys,
  scopes,
  input,
  start: start!,
  toAction,
  effect,
  hint,
  nest,
  group,
  restore,
  createRunner: createSubscriptionRunner,
})

/** The `start` of every `Sub.every`. A virtual clock knows it by identity. */
export const tick = (dispatch: Dispatch<number>, ms: number): (() => void) =>
  repeat(ms, () => dispatch(Date.now()))

/**
 * An effect that follows the state: it starts when it enters the list, whether by an action, a hot
 * reload or an imported history, and is cancelled when it leaves or its `input` changes.
 */
export const during = <Action>(key: Key, input: unknown, effect: Effect<Action>): Source<Action> =>
  sourceOf({ key, input, effect })

/** Builds subscriptions. */
export const Sub = {
  /** No subscription. */
  none: <Action = never>(): Sub<Action, never> => [],

  /** All of the subscriptions; the same as a list of them. */
  batch: <Action extends AnyAction = never, Keys extends Key = Key>(
    ...subs: readonly Sub<Action, Keys>[]
  ): Sub<Action, Keys> => subs,

  /**
   * Calls `start` when the subscription enters the list, and the function it returned when it
   * leaves. It restarts when `key` or the value of `input` changes.
   */
  from: <Action = never, Input = unknown, Name extends Key = Key>(
    options: {
      readonly key: Name
      readonly input?: Input
      readonly start: (dispatch: Dispatch<Action>, input: Input) => (() => void) | void
    } & InputOf<Input>,
  ): Sub<Action, FromArgument<Name>> =>
    sourceOf({
      key: options.key as FromArgument<Name>,
      input: options.input,
      start: options.start as Source['start'],
    }),

  /** Dispatches `toAction(Date.now())` every `ms` milliseconds. */
  every: <Action extends AnyAction>(
    ms: number,
    toAction: (now: number) => Action,
  ): Sub<Action, 'every'> =>
    sourceOf({ key: 'every', input: ms, start: tick, hint: String(toAction) }, toAction),

  /**
   * Dispatches `toAction(value)` at once, and again whenever the value has changed. With it a
   * child can act on its context.
   */
  watch: <Value, Action extends AnyAction>(
    value: Value,
    toAction: (value: Value) => Action,
  ): Sub<Action, 'watch'> =>
    sourceOf(
      {
        key: 'watch',
        input: value,
        effect: [{ type: 'action', action: value }],
        hint: String(toAction),
      },
      toAction,
    ),

  /** Passes every action through `toParent`. A new `toParent` does not restart anything. */
  map: <Child, Parent extends AnyAction, Keys extends Key = Key>(
    toParent: (action: Child) => Parent,
    subs: Sub<Child, Keys>,
  ): Sub<Parent, Keys> =>
    sourcesOf(subs).map((source) =>
      sourceOf(source, (value) => toParent(source.toAction(value)), source.scopes),
    ),

  /** Makes the keys inside private to `key`. */
  scope: <Action extends AnyAction, Keys extends Key = Key>(
    key: Key,
    subs: Sub<Action, Keys>,
  ): Sub<Action, Keys> =>
    sourcesOf(subs).map((source) => sourceOf(source, source.toAction, [key, ...source.scopes])),
}
