// How an effect at any depth hands a call to a part above it, and gets the outcome back.
import type { AnyEffect, Call, Dispatch, Effect, Progress } from '../../effect'
import type { EffectRunner, Place, Task } from '../../effect-runner'
import { extension } from '../../extension'
import { isProgrammingError } from '../../programming-error'
import type { AnyPart } from '../part'
import { remember } from '../remember'

export interface WithinParts extends Place {
  /** The parts above that answer questions, nearest first, each with its parent's `send`. */
  readonly answerers?: readonly { readonly part: AnyPart; readonly send: Dispatch<unknown> }[]
}

interface Request {
  /** One of the `types` of the part to ask. The nearest that `answers` the topic gets it. */
  readonly type: string
  readonly topic?: string
  /** Makes the part's action. The ticket is for `outcomeOf` and `answer`. */
  readonly toAction: (time: number, ticket: number) => unknown
  /** What tests and tools show in its place. */
  readonly call?: Call
  /** Whether the call's handlers wait for `answer`. With no such part above, the call is then made. */
  readonly waits?: boolean
}

/** How a call ended, and when. */
export interface Outcome {
  readonly ok: boolean
  readonly value: unknown
  readonly time: number
}

interface Asker {
  readonly call: Call
  readonly place: Place
  readonly task: Task
}

interface Tickets {
  readonly askers: Map<number, Asker>
  /** No lower ticket is free. Tickets are used again, so that equal stories reach equal states. */
  lowest: number
}

/** Like every effect in flight, those that wait belong to the runner, and are no part of the state. */
const ticketsOf = /* @__PURE__ */ remember<EffectRunner, void, Tickets>(() => ({
  askers: new Map(),
  lowest: 1,
}))

const timeIn = ({ world }: EffectRunner): number => (world.now ?? Date.now)()

/** Does the work after the actions that are queued. No key of the sender's cancels it. */
export const soon = ({ begin, finish }: EffectRunner, place: Place, work: () => void): void =>
  finish(
    place,
    begin(place.paths.slice(0, 1), () => {}),
    work,
  )

/** The effect that sends an action to a part above. It arrives even if the sender is removed. */
export function ask({ type, topic, toAction, call, waits }: Request): Effect<never> {
  const shown = call ? [call] : []
  return extension(shown, (runner, place: WithinParts, finished) => {
    const able = place.answerers?.filter(({ part }) => part.types.includes(type))
    // If none has the topic, the nearest gets it, and can explain.
    const answerer = able?.find(({ part }) => part.answers!(topic!)) ?? able?.[0]
    if (!answerer) return runner.start(waits ? shown : [], place, finished)
    const task = runner.begin(place.paths, finished)
    soon(runner, place, () => {
      const tickets = ticketsOf(runner)
      while (tickets.askers.has(tickets.lowest)) tickets.lowest++
      if (waits) tickets.askers.set(tickets.lowest, { call: call!, place, task })
      else task.end()
      answerer.send(toAction(timeIn(runner), tickets.lowest))
    })
  })
}

/**
 * The effect that ends the wait of whoever asked with this ticket. `after` is told whether a handler
 * of theirs took the outcome, and gives the part's own next effect.
 */
export const answer = <Action>(
  ticket: number,
  { ok, value }: Pick<Outcome, 'ok' | 'value'>,
  after?: (handled: boolean) => Effect<Action>,
): Effect<Action> =>
  extension([], (runner, place, finished) => {
    const tickets = ticketsOf(runner)
    const asker = tickets.askers.get(ticket)
    const toAction = ok ? asker?.call.done : asker?.call.failed
    let handled = false
    if (asker) {
      tickets.askers.delete(ticket)
      tickets.lowest = Math.min(tickets.lowest, ticket)
      runner.finish(asker.place, asker.task, () => {
        handled = !!toAction
        if (toAction) asker.place.send(toAction(value as never))
      })
    }
    if (after) soon(runner, place, () => runner.start(after(handled), place, () => {}))
    finished()
  })

/** Sends an action unless it is fed or ended in time. */
function watchdog(
  runner: EffectRunner,
  place: Place,
  { ms, action }: { readonly ms: number; readonly action: unknown },
): { readonly feed: () => void; readonly end: () => void } {
  let stop: (() => void) | undefined
  const task = runner.begin(place.paths, () => stop?.())
  const feed = (): void => {
    stop?.()
    const expire = (): void => runner.finish(place, task, () => place.send(action))
    if (task.live) stop = runner.world.wait(ms, expire, false)
  }
  feed()
  return { feed, end: task.end }
}

/**
 * The effect that makes a call, and dispatches one action however it ends. With a ticket, its
 * progress goes to whoever asked. A ticket from before a hot reload or an import is unknown here:
 * that call may have been made already, so it fails and is not made again. With a `deadline`, its
 * action is dispatched when the call has gone that long without progress.
 */
export const outcomeOf = <Action>(
  call: Call,
  toAction: (outcome: Outcome) => Action,
  ticket?: number,
  deadline?: { readonly ms: number; readonly action: Action },
): Effect<Action> =>
  extension([call], (runner, place, finished) => {
    const asker = ticketsOf(runner).askers.get(ticket!)
    const ended = (ok: boolean) => (value: unknown) => () =>
      place.send(toAction({ ok, value, time: timeIn(runner) }))
    const watch = deadline && watchdog(runner, place, deadline)
    const progressed = (progress: Progress) => () => {
      watch?.feed()
      if (asker?.call.progress && asker.task.live) asker.place.send(asker.call.progress(progress))
    }
    const failed = (error: unknown): unknown => {
      // A state keeps an error without its stack, and a page shows only that something failed.
      if (process.env.NODE_ENV !== 'production' && isProgrammingError(error)) console.error(error)
      return ended(false)(error)
    }
    const progress = (asker?.call.progress ?? watch) && progressed
    const work: AnyEffect =
      ticket && !asker
        ? [{ type: 'action', action: ended(false)(new Error(RESTARTED)) }]
        : [{ ...call, done: ended(true), failed, crashed: ended(false), progress }]
    // The handlers above give deliveries, since some go to the asker and some to the part.
    const send = (deliver: unknown): void => (deliver as () => void)()
    // The actions that are queued go first. One may be a redirect, or bring the token.
    runner.start(
      [{ type: 'sequence', effects: [[], work] }],
      { ...place, send },
      () => (watch?.end(), finished()),
    )
  })

const RESTARTED = 'The app was restarted before the write was confirmed.'
