import type { Call, Dispatch } from '../../program/effect'
import { type Host, isHosted, withHost } from '../../program/host'
import { type Source, tick } from '../../program/subscription'
import { type Extras, realWorld, type World } from '../../program/world'
import type { Jar } from './browser/cookies'
import type { Coroutine } from './coroutine'
import type { Reply } from './server/model-server'

/** A request that will never be answered. */
export interface Hang {
  readonly since: number
  /** Whether the app may have a deadline that leaves the call pending, or one that the kit cannot see. */
  readonly mayHaveDeadline: boolean
  /** Goes on with the function. It is set once a timeout of the function's own has passed. */
  resume?: (() => Coroutine<Reply>) | undefined
  readonly stopTimer: (() => void) | undefined
  readonly onCancel: () => void
}

export interface WaitingCall {
  readonly call: Call
  readonly settle: (succeeded: boolean, value: unknown) => void
  readonly progress: Extras['progress']
  /** The step that asked for it. */
  readonly origin: unknown
  /** What a model server has answered, on its way back. */
  reply?: Reply
  /** The cookies that it left with. */
  readonly jar: Jar
  /** Whether the browser has been offline since it was made. */
  isCut: boolean
  hang?: Hang | undefined
}

export interface Timer {
  due: number
  /** The length of a delay, or the period of a `Sub.every`. */
  readonly ms: number
  readonly repeats: boolean
  /** Whether the program is at rest only when it has fired. */
  readonly isAwaited: boolean
  readonly fire: () => void
  readonly origin: unknown
}

export interface Listener {
  readonly source: Source
  readonly emit: Dispatch<unknown>
}

export interface Clock {
  /** The milliseconds since the story began. */
  time: number
  readonly epoch: number
}

/** The browser around a world. */
export interface Outside {
  readonly clock: Clock
  readonly device: { readonly jar: Jar; readonly isOnline: boolean }
  /** What runs at once in place of a function, if anything does. */
  readonly standIn: (call: Call) => Call['run'] | undefined
  /** Starts a subscription that the browser can serve. */
  readonly listen: (source: Source, emit: Dispatch<unknown>) => (() => void) | undefined
}

/** A world in which nothing happens until a test says so. Its lists are oldest first. */
export interface VirtualWorld extends World {
  readonly calls: readonly WaitingCall[]
  /** Calls that the program has cancelled, and that a server may yet get. */
  readonly cancelled: WaitingCall[]
  /** Soonest first. */
  readonly timers: readonly Timer[]
  readonly listeners: readonly Listener[]
  readonly messages: readonly unknown[]
  readonly time: () => number
  readonly now: () => number
  readonly wait: (ms: number, fire: () => void, isAwaited?: boolean) => () => void
  /** Moves the clock to the soonest timer, and fires it. */
  readonly fireNext: () => void
  /** Whether the program has read the clock. */
  isTimed: boolean
  /** With a host, the router, storage and the like work for real. */
  host?: Host | undefined
  /** The step that new calls and timers record as their origin. */
  origin?: unknown
}

export function remove<Member>(list: Member[], member: Member): boolean {
  const index = list.indexOf(member)
  if (index >= 0) list.splice(index, 1)
  return index >= 0
}

export function createVirtualWorld({ clock, device, standIn, listen }: Outside): VirtualWorld {
  const calls: WaitingCall[] = []
  const cancelled: WaitingCall[] = []
  const timers: Timer[] = []
  const listeners: Listener[] = []
  const messages: unknown[] = []

  const schedule = (timer: Timer): void => {
    // A period of zero would never let the clock move.
    timer.due = clock.time + Math.max(timer.ms || 0, timer.repeats ? 1 : 0)
    timers.splice(timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer)
  }

  const startTimer = (
    ms: number,
    fire: () => void,
    { repeats = false, isAwaited = false },
  ): (() => void) => {
    const origin = repeats ? undefined : world.origin
    const timer = { due: clock.time, ms, repeats, isAwaited, fire, origin }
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
    time: () => clock.time,
    now: () => ((world.isTimed = true), clock.epoch + clock.time),
    tell: (message) => void messages.push(message),

    call(call, resolve, reject, extras) {
      const run = world.host && standIn(call)
      if (run)
        return withHost(world.host!, () =>
          realWorld.call({ ...call, run }, resolve, reject, extras),
        )
      if (world.host && isHosted(call.run)) {
        const atOnce: Call =
          call.type === 'promise' ? { ...call, type: 'func', run: withoutResult(call) } : call
        return withHost(world.host, () => realWorld.call(atOnce, resolve, reject, extras))
      }
      const waiting: WaitingCall = {
        call,
        origin: world.origin,
        progress: extras.progress,
        jar: device.jar,
        isCut: !device.isOnline,
        settle(succeeded, value) {
          remove(calls, waiting)
          waiting.hang?.stopTimer?.()
          world.origin = waiting.origin
          if (succeeded) resolve(value)
          else reject(value)
        },
      }
      calls.push(waiting)
      return () => {
        if (!remove(calls, waiting)) return
        waiting.hang?.stopTimer?.()
        if (waiting.hang) waiting.hang.onCancel()
        else if (!waiting.reply) cancelled.push(waiting)
      }
    },

    wait: (ms, fire, isAwaited = true) => startTimer(ms, fire, { isAwaited }),

    listen(source, emit) {
      const listener = { source, emit }
      listeners.push(listener)
      const stop =
        source.start === tick
          ? startTimer(source.input as number, () => emit(clock.epoch + clock.time), {
              repeats: true,
            })
          : world.host && isHosted(source.start)
            ? withHost(world.host, () => realWorld.listen(source, emit))
            : listen(source, emit)
      return () => {
        remove(listeners, listener)
        stop?.()
      }
    },

    fireNext() {
      const timer = timers.shift()!
      clock.time = timer.due
      world.origin = timer.origin
      if (timer.repeats) schedule(timer)
      timer.fire()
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
