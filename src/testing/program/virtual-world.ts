import type { Call, Dispatch } from '../../program/effect'
import { type Source, tick } from '../../program/subscription'
import type { World } from '../../program/world'

export interface WaitingCall {
  readonly call: Call
  readonly settle: (succeeded: boolean, value: unknown) => void
}

export interface Timer {
  due: number
  /** The length of a delay, or the period of a `Sub.every`. */
  readonly ms: number
  readonly repeats: boolean
  readonly fire: () => void
}

export interface Listener {
  readonly source: Source
  readonly emit: Dispatch<unknown>
}

/** A world in which nothing happens until a test says so. Its lists are oldest first. */
export interface VirtualWorld extends World {
  readonly calls: readonly WaitingCall[]
  /** Soonest first. */
  readonly timers: readonly Timer[]
  readonly listeners: readonly Listener[]
  readonly now: () => number
  readonly advance: (ms: number) => void
}

const MAX_TIMERS = 1_000_000

function remove<Member>(list: Member[], member: Member): void {
  const index = list.indexOf(member)
  if (index >= 0) list.splice(index, 1)
}

export function createVirtualWorld(): VirtualWorld {
  const calls: WaitingCall[] = []
  const timers: Timer[] = []
  const listeners: Listener[] = []
  let now = 0

  const schedule = (timer: Timer): void => {
    // A period of zero would never let the clock move.
    timer.due = now + Math.max(timer.ms || 0, timer.repeats ? 1 : 0)
    timers.splice(timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer)
  }

  const startTimer = (ms: number, repeats: boolean, fire: () => void): (() => void) => {
    const timer = { due: now, ms, repeats, fire }
    schedule(timer)
    return () => remove(timers, timer)
  }

  return {
    calls,
    timers,
    listeners,
    now: () => now,
    tell() {},

    call(call, resolve, reject) {
      const waiting: WaitingCall = {
        call,
        settle(succeeded, value) {
          remove(calls, waiting)
          if (succeeded) resolve(value)
          else reject(value)
        },
      }
      calls.push(waiting)
      return () => remove(calls, waiting)
    },

    wait: (ms, fire) => startTimer(ms, false, fire),

    listen(source, emit) {
      const listener = { source, emit }
      const stopTimer =
        source.start === tick ? startTimer(source.input as number, true, () => emit(now)) : null
      listeners.push(listener)
      return () => {
        remove(listeners, listener)
        stopTimer?.()
      }
    },

    advance(ms) {
      const end = now + ms
      for (let fired = 0; timers.length && timers[0].due <= end; fired++) {
        if (fired === MAX_TIMERS) {
          throw new Error(
            `advance(${ms}) fired ${MAX_TIMERS} timers. Advance by less, or look for a delay of 0 that always asks for another.`,
          )
        }
        const timer = timers.shift()!
        now = timer.due
        if (timer.repeats) schedule(timer)
        timer.fire()
      }
      now = end
    },
  }
}
