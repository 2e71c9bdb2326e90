import { actionName } from './action-name'
import { checkClaimed, checkNext, checkSource } from './checks'
import type { AnyAction, Effect } from './effect'
import { createEffectRunner } from './effect-runner'
import { freezeNew } from './freeze'
import type { Lacking, Loop, ProgramConfig, Store, UnlessLacking } from './program'
import { sourcesOf } from './subscription'
import type { SubscriptionRunner } from './subscription-runner'
import { type InWorld, realWorld, type World } from './world'

const MAX_ACTIONS = 1_000_000

const reportUncaught = (error: unknown): void =>
  queueMicrotask(() => {
    throw error
  })

export function createStore<State, Action>(
  { init, update, subscriptions, view, onError }: ProgramConfig<State, Action>,
  world: World,
): Store<State, Action> {
  const first = init()
  if (process.env.NODE_ENV !== 'production') checkNext(first)

  let state = first[0]
  let stopped = false
  let draining = false
  let steps = 0
  let listenTo: SubscriptionRunner | undefined
  const queue: (() => void)[] = []
  /** Errors that no `onError` took, kept until the queue is empty. */
  const unheard: unknown[] = []
  /** Replaced, never changed, so that a listener can unsubscribe while the others are called. */
  let listeners: readonly ((state: State) => void)[] = []
  const waiting: (() => void)[] = []

  const report: Loop['report'] = (error, phase, action, otherwise) => {
    if (otherwise && (!onError || world.lacksOnError)) return otherwise(error)
    try {
      if (!onError) throw error
      onError(error, { phase, action: action as Action })
    } catch (thrown) {
      if (draining) unheard.push(thrown)
      else reportUncaught(thrown)
    }
  }

  const commit = (next: State, effect: Effect<Action>, action?: Action, starting?: true): void => {
    const changed = starting || next !== state
    state = next
    if (process.env.NODE_ENV !== 'production' && !world.borrows) freezeNew(next)
    // Views hear first, so that a redraw is already scheduled when an effect wants to wait for it.
    try {
      view?.(next, effect.length > 0)
    } catch (error) {
      report(error, 'view', action)
    }
    if (changed) {
      for (const listener of listeners) {
        try {
          listener(next)
        } catch (error) {
          report(error, 'view', action)
        }
      }
      try {
        if (subscriptions && !stopped) {
          const sources = sourcesOf(subscriptions(next))
          if (process.env.NODE_ENV !== 'production') sources.forEach(checkSource)
          listenTo ??= sources[0]?.createRunner(world, { ...loop, perform: effects.run })
          listenTo?.(sources, action)
        }
      } catch (error) {
        report(error, 'subscription', action)
      }
    }
    if (effect.length) effects.run(effect, action)
  }

  /** Past the limit, actions are dropped until the queue is empty, which ends the loop. */
  const mayStep = (action: unknown): boolean => {
    if (++steps === MAX_ACTIONS + 1) {
      const advice =
        process.env.NODE_ENV !== 'production'
          ? `: more than ${MAX_ACTIONS} actions ran without a pause. Look for an effect or a listener that always dispatches again.`
          : ''
      const name =
        process.env.NODE_ENV !== 'production'
          ? actionName(action)
          : String((action as { type?: unknown } | null)?.type ?? action)
      report(new Error(`Action loop at "${name}"${advice}`), 'update', action)
    }
    return !stopped && steps <= MAX_ACTIONS
  }

  const step = (action: Action): void => {
    if (!mayStep(action)) return
    try {
      const next = update(state, action)
      if (process.env.NODE_ENV !== 'production') {
        checkNext(next, action)
        checkClaimed(action)
      }
      commit(next[0], next[1], action)
    } catch (error) {
      report(error, 'update', action)
    }
  }

  /** Runs the first job and all that follows from it. A `direct` caller gets the first unheard error. */
  const drain = <Input>(job: (input: Input) => void, input: Input, direct?: true): void => {
    draining = true
    steps = 0
    try {
      job(input)
      while (queue.length) for (const queued of queue.splice(0)) queued()
    } finally {
      draining = false
    }
    if (waiting.length && !effects.busy()) for (const resolve of waiting.splice(0)) resolve()
    if (unheard.length) {
      const errors = unheard.splice(0)
      errors.slice(direct ? 1 : 0).forEach(reportUncaught)
      if (direct) throw errors[0]
    }
  }

  const enqueue = (job: () => void, direct?: true): void => {
    if (draining) queue.push(job)
    else drain(job, undefined, direct)
  }
  const enter = (job: () => void): void => (draining ? job() : enqueue(job))

  const loop = { enqueue, step: step as Loop['step'], report }
  const effects = createEffectRunner(world, loop)

  enter(() => commit(state, first[1], undefined, true))

  return {
    initialState: state,
    getState: () => state,
    dispatch: (action) => (draining ? enqueue(() => step(action)) : drain(step, action, true)),
    setState: (next) => enqueue(() => mayStep('setState') && commit(next, []), true),
    subscribe(listener) {
      // Its own function for each call, so that one listener can be subscribed twice.
      const entry = (next: State): unknown => subscribed && listener(next)
      let subscribed = true
      listeners = [...listeners, entry]
      return () => {
        subscribed = false
        listeners = listeners.filter((other) => other !== entry)
      }
    },
    settled: () => new Promise((resolve) => enter(() => waiting.push(resolve))),
    stop: () =>
      enter(() => {
        stopped = true
        effects.stop()
        listenTo?.([])
      }),
  }
}

/**
 * Starts a program: calls `init`, performs its effects and subscriptions, and returns the store.
 *
 * @example
 * const store = runProgram({
 *   init: () => [0, Effect.none()],
 *   update: (count: number, by: number) => [count + by, Effect.none()],
 * })
 * store.dispatch(2)
 */
export const runProgram: <State, Action extends AnyAction, Lacks = never>(
  this: UnlessLacking<Lacks>,
  config: ProgramConfig<State, Action> & Lacking<Lacks>,
) => Store<State, Action> = (config) =>
  createStore(config, (config as InWorld).ulmusWorld ?? realWorld)
