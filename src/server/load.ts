import type { Call } from '../program/effect'
import { isHosted, withHost } from '../program/host'
import type { ProgramConfig, Store } from '../program/program'
import { createStore } from '../program/store'
import { wait } from '../program/timer'
import { realWorld, type Transport, type World } from '../program/world'
import type { MemoryHost } from './host'

interface Limits {
  readonly signal: AbortSignal | undefined
  readonly transport: Transport
  /** Whether there is no reason to go on, as after a redirect. */
  readonly isOver: () => boolean
  /** Stands between the program and its calls. */
  readonly wrap?: ((call: World['call']) => World['call']) | undefined
}

export interface Loaded<State> {
  readonly state: State
  /** Every call has succeeded in time, and nothing has thrown. */
  readonly isWhole: boolean
  /** A call was still in flight. */
  readonly isLate: boolean
}

/** Whether a call that has returned gave a failed Result, or something that is no Result. */
export function isFailure({ reader }: Call, value: unknown): boolean {
  try {
    return !!reader && !reader.split(value)[0]
  } catch {
    return true
  }
}

export interface Running<State, Action> {
  readonly store: Store<State, Action>
  /** Waits until no call is in flight, or for so many milliseconds. It rejects with an error that no `onError` took. */
  readonly settle: (deadline: number) => Promise<Loaded<State>>
}

/** Starts a program with real effects. Of the subscriptions, only those that the host can serve are started. */
export function run<State, Action>(
  config: ProgramConfig<State, Action>,
  host: MemoryHost,
  { signal, transport, isOver, wrap }: Limits,
): Running<State, Action> {
  let calls = 0
  let hasFailed = false
  let finish: (() => void) | undefined
  const errors: unknown[] = []

  // A microtask later, every action has been handled.
  const check = (): void =>
    queueMicrotask(() => {
      if (!calls || errors.length || isOver()) finish?.()
    })

  const call: World['call'] = (call, succeed, fail, extras) => {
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
      realWorld.call(call, onValue, onThrow, { transport, ...extras }),
    )
    return () => (close(), abort())
  }

  const world: World = {
    ...realWorld,
    borrows: true,
    lacksOnError: !config.onError,
    call: wrap ? wrap(call) : call,
    listen: (source, emit) =>
      isHosted(source.start) ? withHost(host, () => realWorld.listen(source, emit)) : undefined,
  }

  const onError: typeof config.onError = (error, context) => {
    hasFailed = true
    if (config.onError) return config.onError(error, context)
    errors.push(error)
    check()
  }
  const store = createStore({ ...config, onError }, world)

  const settle: Running<State, Action>['settle'] = (deadline) =>
    new Promise((resolve, reject) => {
      const end = (): void => {
        finish = undefined
        cancelDeadline()
        signal?.removeEventListener('abort', end)
        if (signal?.aborted) reject(signal.reason)
        else if (errors.length) reject(errors[0])
        else resolve({ state: store.getState(), isWhole: !hasFailed && !calls, isLate: calls > 0 })
      }
      const cancelDeadline = wait(deadline, end)
      finish = end
      signal?.addEventListener('abort', end)
      check()
    })
  return { store, settle }
}
