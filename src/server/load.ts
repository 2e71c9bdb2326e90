import type { Call } from '../program/effect'
import { isHosted, withHost } from '../program/host'
import type { ProgramConfig } from '../program/program'
import { createStore } from '../program/store'
import { wait } from '../program/timer'
import { realWorld, type Transport, type World } from '../program/world'
import type { MemoryHost } from './host'

interface Limits {
  readonly deadline: number
  readonly signal: AbortSignal
  readonly transport: Transport
  /** Whether there is no reason to go on, as after a redirect. */
  readonly isOver: () => boolean
}

interface Loaded<State> {
  readonly state: State
  /** Every call has succeeded in time, and nothing has thrown. */
  readonly isWhole: boolean
  /** A call was still in flight. */
  readonly isLate: boolean
}

/** Whether a call that has returned gave a failed Result, or something that is no Result. */
function isFailure({ reader }: Call, value: unknown): boolean {
  try {
    return !!reader && !reader.split(value)[0]
  } catch {
    return true
  }
}

/**
 * Runs a program with real effects, until no call is in flight or the deadline has passed, and
 * stops it. Of the subscriptions, only those that the host can serve are started.
 */
export function load<State, Action>(
  config: ProgramConfig<State, Action>,
  host: MemoryHost,
  { deadline, signal, transport, isOver }: Limits,
): Promise<Loaded<State>> {
  return new Promise((resolve, reject) => {
    let calls = 0
    let hasFailed = false
    const errors: unknown[] = []

    // A microtask later, every action has been handled.
    const check = (): void =>
      queueMicrotask(() => {
        if (!calls || errors.length || isOver()) finish()
      })

    const world: World = {
      ...realWorld,
      borrows: true,
      lacksOnError: !config.onError,
      call(call, succeed, fail, extras) {
        if (isOver()) return () => {}
        let isOpen = true
        const close = (): void => {
          if (isOpen) calls--
          isOpen = false
          check()
        }
        const onValue = (value: unknown): void => {
          hasFailed ||= isOpen && isFailure(call, value)
          succeed(value)
          close()
        }
        const onThrow = (error: unknown): void => {
          hasFailed ||= isOpen
          fail(error)
          close()
        }
        calls++
        const abort = withHost(host, () =>
          realWorld.call(call, onValue, onThrow, { ...extras, transport }),
        )
        return () => (close(), abort())
      },
      listen: (source, emit) =>
        isHosted(source.start) ? withHost(host, () => realWorld.listen(source, emit)) : undefined,
    }

    const onError: typeof config.onError = (error, context) => {
      hasFailed = true
      if (config.onError) return config.onError(error, context)
      errors.push(error)
      check()
    }
    let finish = (): void => {}
    const store = createStore({ ...config, onError }, world)
    const loaded = (): Loaded<State> => ({
      state: store.getState(),
      isWhole: !hasFailed && !calls,
      isLate: calls > 0,
    })
    finish = () => end(() => (errors.length ? reject(errors[0]) : resolve(loaded())))
    const abort = (): void => end(() => reject(signal.reason))
    const cancelDeadline = wait(deadline, finish)
    const end = (settle: () => void): void => {
      settle()
      cancelDeadline()
      signal.removeEventListener('abort', abort)
      store.stop()
    }
    signal.addEventListener('abort', abort)
    check()
  })
}
