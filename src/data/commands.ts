// How effects reach the cache from any depth, and how a write's outcome finds its way back.
import type { AnyEffect, Call, Dispatch, Effect, Progress } from '../program/effect'
import type { EffectRunner, Place, Task } from '../program/effect-runner'
import { extension } from '../program/extension'
import { isSlip } from '../program/slip'
import { type DataAction, dataAction, type Outcome, type Step } from './cache'

interface InCache extends Place {
  /** The `send` of the nearest cache above that has this resource or write. */
  readonly cacheOf?: (name: string) => Dispatch<DataAction> | undefined
}

export interface Handlers {
  readonly then?: ((value: never) => unknown) | undefined
  readonly error?: ((error: never) => unknown) | undefined
  readonly progress?: ((progress: Progress) => unknown) | undefined
}

/** The effect that asked for a write, which waits for as long as its page is there. */
interface Asker extends Handlers {
  readonly place: Place
  readonly task: Task
}

/** By ticket. Like every effect in flight, they are the runner's and no part of the state. */
const askersByRunner = /* @__PURE__ */ new WeakMap<EffectRunner, Map<number, Asker>>()

function askersOf(runner: EffectRunner): Map<number, Asker> {
  if (!askersByRunner.has(runner)) askersByRunner.set(runner, new Map())
  return askersByRunner.get(runner)!
}

const timeIn = ({ world }: EffectRunner): number => (world.now ?? Date.now)()

/** No key of the sender's cancels what it has asked of the cache. */
const deliver = ({ begin, finish }: EffectRunner, place: Place, work: () => void): void =>
  finish(
    place,
    begin(place.paths.slice(0, 1), () => {}),
    work,
  )

export const withinCache = (has: (name: string) => boolean, effect: AnyEffect): AnyEffect =>
  extension(effect, ({ start }, place: InCache, finished) => {
    const cacheOf: InCache['cacheOf'] = (name) => (has(name) ? place.send : place.cacheOf?.(name))
    start(effect, { ...place, cacheOf } as InCache, finished)
  })

function cacheFor({ cacheOf }: InCache, name: string): Dispatch<DataAction> | undefined {
  const send = cacheOf?.(name)
  if (send || !cacheOf) return send
  throw unknownName(name)
}

export const unknownName = (name: string): Error =>
  new TypeError(`The data has nothing named "${name}". Add it to what createData is given.`)

/** Tells the cache, with the time. Without a cache above, as in a page's own test, it does nothing. */
export const toCache = (
  name: string | undefined,
  shown: AnyEffect,
  toStep: (time: number) => Step,
): Effect<never> =>
  extension(shown, (runner, place, finished) => {
    deliver(runner, place, () => {
      finished()
      const send = name === undefined ? place.send : cacheFor(place, name)
      send?.(dataAction(toStep(timeIn(runner))))
    })
  })

/** Hands a write to the cache, and waits for `answer`. Without a cache above, it is a plain call. */
export function ask(name: string, call: Call, handlers: Handlers): Effect<never> {
  const { then: done, error: failed, progress } = handlers
  const plain = [{ ...call, done, failed, progress }]
  return extension(plain, (runner, place: InCache, finished) => {
    if (!place.cacheOf) return runner.start(plain, place, finished)
    const task = runner.begin(place.paths, finished)
    deliver(runner, place, () => {
      const askers = askersOf(runner)
      let ticket = 1
      while (askers.has(ticket)) ticket++
      let isTaken = false
      askers.set(ticket, { ...handlers, place, task })
      try {
        cacheFor(place, name)!(dataAction({ type: 'write', name, input: call.input, ticket }))
        isTaken = true
      } finally {
        if (!isTaken && askers.delete(ticket)) task.end()
      }
    })
  })
}

/** Gives a write's outcome to the effect that asked. `report` gives the actions for a failure. */
export const answer = (
  ticket: number,
  { ok, value }: Pick<Outcome, 'ok' | 'value'>,
  report: (handled: boolean) => readonly unknown[],
): Effect<never> =>
  extension([], (runner, place, finished) => {
    const asker = askersOf(runner).get(ticket)
    askersOf(runner).delete(ticket)
    const toAction = ok ? asker?.then : asker?.error
    let handled = false
    if (asker) {
      runner.finish(asker.place, asker.task, () => {
        handled = !!toAction
        if (toAction) asker.place.send(toAction(value as never))
      })
    }
    if (!ok) deliver(runner, place, () => report(handled).forEach((action) => place.send(action)))
    finished()
  })

/**
 * Makes a call for the cache. A write whose ticket this runner did not give comes from a hot reload
 * or an imported history. It may have been sent, so it fails and is not sent again.
 */
export const callFor = (
  call: Call,
  toStep: (outcome: Outcome) => Step,
  ticket?: number,
): Effect<Step> =>
  extension([call], (runner, place, finished) => {
    const task = runner.begin(place.paths, finished)
    const settle = (returned: boolean) => (outcome: unknown) =>
      runner.finish(place, task, () => {
        let result: readonly [boolean, unknown] = [returned, outcome]
        try {
          if (call.reader && !returned) throw outcome
          // The cache keeps an error without its stack, and the page shows only that it failed.
          if (process.env.NODE_ENV !== 'production' && !returned && isSlip(outcome))
            console.error(outcome)
          result = call.reader?.split(outcome) ?? result
        } catch (error) {
          // Under a Result strategy an exception is a fault, and is reported as well.
          result = [false, error]
          throw error
        } finally {
          place.send(toStep({ ok: result[0], value: result[1], time: timeIn(runner) }))
        }
      })

    const asker = ticket === undefined ? undefined : askersOf(runner).get(ticket)
    if (ticket !== undefined && !asker) {
      const value = new Error('The app was restarted before the write was confirmed.')
      const lost = toStep({ ok: false, value, time: timeIn(runner) })
      return runner.finish(place, task, () => place.send(lost))
    }
    const progress =
      asker?.progress &&
      ((value: Progress) =>
        deliver(runner, place, () => asker.task.live && asker.place.send(asker.progress!(value))))
    // The actions that are queued go first. One may be a redirect, or bring the token.
    deliver(runner, place, () => {
      if (task.live) task.abort = runner.world.call(call, settle(true), settle(false), { progress })
    })
  })
