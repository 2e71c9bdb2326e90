// Runs code that waits by itself, such as a request with a timeout, on timers that a story controls.
import { type Coroutine, nextTask } from '../coroutine'
import { override, overridesOf } from '../dom/overrides'

export interface Sandbox {
  /**
   * Does the work with the globals replaced, and fires its timers in order until `isDone`. It also
   * ends when nothing is left to fire.
   */
  readonly run: (work: () => void, isDone: () => boolean) => Coroutine
  /** The milliseconds until its soonest timer, if it has one. */
  readonly dueIn: () => number | undefined
  readonly fireNext: () => void
}

interface Timer {
  due: number
  readonly every: number | undefined
  readonly work: () => void
}

/** A longer timer is probably a deadline, which must not overtake work on another thread. */
const SHORT = 1000

/** How many tasks pass with no result before a timer is fired. */
const IDLE_TASKS = { short: 1, long: 50 }

/** Code that has fired this many timers with no result is polling for something that will not come. */
const MAX_FIRED = 1000

/** `globals` are replaced too while it runs. */
export function createSandbox(globals: object): Sandbox {
  const timers = new Map<unknown, Timer>()
  let time = 0
  let lastId = 2 ** 30

  const soonest = (): [unknown, Timer] | undefined =>
    [...timers].sort((a, b) => a[1].due - b[1].due)[0]
  const dueIn = (): number | undefined => (timers.size ? soonest()![1].due - time : undefined)

  const schedule =
    (repeats: boolean) =>
    (work: (...args: unknown[]) => void, ms = 0, ...args: unknown[]): object => {
      const id = ++lastId
      // Code for Node may call these methods, and code for a browser expects a number.
      const handle = { ref: () => handle, unref: () => handle, [Symbol.toPrimitive]: () => id }
      const every = repeats ? Math.max(ms, 1) : undefined
      timers.set(handle, { due: time + (ms || 0), every, work: () => work(...args) })
      return handle
    }

  function timeout(ms: number): AbortSignal {
    const controller = new AbortController()
    const reason = new DOMException('The operation timed out.', 'TimeoutError')
    schedule(false)(() => controller.abort(reason), ms)
    return controller.signal
  }

  function fireNext(): void {
    const [handle, timer] = soonest()!
    time = timer.due
    if (timer.every) timer.due += timer.every
    else timers.delete(handle)
    timer.work()
  }

  return {
    dueIn,
    fireNext,
    *run(work, isDone) {
      // A page puts its own globals back in microtasks, and must have done so first.
      yield nextTask()
      const { clearTimeout: clearOther } = globalThis
      const clear = (handle: never): unknown => timers.delete(handle) || clearOther(handle)
      const saved = override([
        ...overridesOf(AbortSignal, { timeout }),
        ...overridesOf(globalThis, {
          ...globals,
          setTimeout: schedule(false),
          setInterval: schedule(true),
          clearTimeout: clear,
          clearInterval: clear,
        }),
      ])
      try {
        work()
        for (let idle = 0, fired = 0; fired < MAX_FIRED;) {
          yield nextTask()
          if (isDone()) return
          if (++idle < IDLE_TASKS[(dueIn() ?? Infinity) > SHORT ? 'long' : 'short']) continue
          if (!timers.size) return
          fireNext()
          fired++
          idle = 0
        }
      } finally {
        override(saved)
      }
    },
  }
}
