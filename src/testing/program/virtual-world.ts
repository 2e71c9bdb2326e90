import type { Call, Dispatch } from '../../program/effect'
import { type Host, isHosted, withHost } from '../../program/host'
import { type Source, tick } from '../../program/subscription'
import { type Extras, realWorld, type World } from '../../program/world'

export interface WaitingCall {
  readonly call: Call
  readonly settle: (succeeded: boolean, value: unknown) => void
  readonly progress: Extras['progress']
  /** The step that asked for it. */
  readonly origin: unknown
  /** What a model server has answered, on its way back. */
  reply?: { readonly ok: boolean; readonly value: unknown }
}

export interface Timer {
  due: number
  /** The length of a delay, or the period of a `Sub.every`. */
  readonly ms: number
  readonly repeats: boolean
  readonly fire: () => void
  readonly origin: unknown
}

export interface Listener {
  readonly source: Source
  readonly emit: Dispatch<unknown>
}

/** A world in which nothing happens until a test says so. Its lists are oldest first. */
export interface VirtualWorld extends World {
  readonly calls: readonly WaitingCall[]
  /** Calls that the program has given up, and that a server may yet get. */
  readonly cancelled: WaitingCall[]
  /** Soonest first. */
  readonly timers: readonly Timer[]
  readonly listeners: readonly Listener[]
  readonly messages: readonly unknown[]
  readonly time: () => number
  readonly now: () => number
  readonly advance: (ms: number) => void
  /** Whether the program has read the clock. */
  isTimed: boolean
  /** With a host, the router, storage and the like work for real. */
  host?: Host | undefined
  /** Whatever the next calls and timers are to be marked with. */
  origin?: unknown
}

const MAX_TIMERS = 1_000_000

export function remove<Member>(list: Member[], member: Member): boolean {
  const index = list.indexOf(member)
  if (index >= 0) list.splice(index, 1)
  return index >= 0
}

export function createVirtualWorld(): VirtualWorld {
  const calls: WaitingCall[] = []
  const cancelled: WaitingCall[] = []
  const timers: Timer[] = []
  const listeners: Listener[] = []
  const messages: unknown[] = []
  let now = 0

  const schedule = (timer: Timer): void => {
    // A period of zero would never let the clock move.
    timer.due = now + Math.max(timer.ms || 0, timer.repeats ? 1 : 0)
    timers.splice(timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer)
  }

  const startTimer = (ms: number, repeats: boolean, fire: () => void): (() => void) => {
    const timer = { due: now, ms, repeats, fire, origin: repeats ? undefined : world.origin }
    schedule(timer)
    return () => void remove(timers, timer)
  }

  const world: VirtualWorld = {
    calls,
    cancelled,
    timers,
    listeners,
    messages,
    isTimed: false,
    time: () => now,
    now: () => ((world.isTimed = true), now),
    tell: (message) => void messages.push(message),

    call(call, resolve, reject, extras) {
      if (world.host && isHosted(call.run)) {
        const atOnce: Call =
          call.type === 'promise' ? { ...call, type: 'func', run: withoutResult(call) } : call
        return withHost(world.host, () => realWorld.call(atOnce, resolve, reject, extras))
      }
      const waiting: WaitingCall = {
        call,
        origin: world.origin,
        progress: extras.progress,
        settle(succeeded, value) {
          remove(calls, waiting)
          world.origin = waiting.origin
          if (succeeded) resolve(value)
          else reject(value)
        },
      }
      calls.push(waiting)
      return () => {
        if (remove(calls, waiting) && !waiting.reply) cancelled.push(waiting)
      }
    },

    wait: (ms, fire) => startTimer(ms, false, fire),

    listen(source, emit) {
      const listener = { source, emit }
      listeners.push(listener)
      const stop =
        source.start === tick
          ? startTimer(source.input as number, true, () => emit(now))
          : world.host && isHosted(source.start)
            ? withHost(world.host, () => realWorld.listen(source, emit))
            : undefined
      return () => {
        remove(listeners, listener)
        stop?.()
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
        world.origin = timer.origin
        if (timer.repeats) schedule(timer)
        timer.fire()
      }
      now = end
    },
  }
  return world
}

/** An async function that is hosted has done its work when it returns. */
const withoutResult =
  ({ run }: Call): Call['run'] =>
  (input, context) => {
    const value = run(input, context)
    return value instanceof Promise ? undefined : value
  }
