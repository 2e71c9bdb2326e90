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

/**
 * Runs a program with real effects, until no call is in flight or the deadline has passed, and
 * stops it. Of the subscriptions, only those that the host can serve are started.
 */
export function load<State, Action>(
  config: ProgramConfig<State, Action>,
  host: MemoryHost,
  { deadline, signal, transport, isOver }: Limits,
): Promise<State> {
  return new Promise((resolve, reject) => {
    let calls = 0
    const errors: unknown[] = []

    // A microtask later, every action has been handled.
    const check = (): void =>
      queueMicrotask(() => {
        if (!calls || errors.length || isOver()) finish()
      })

    const world: World = {
      ...realWorld,
      borrows: true,
      call(call, succeed, fail, extras) {
        if (isOver()) return () => {}
        let isOpen = true
        const close = (): void => {
          if (isOpen) calls--
          isOpen = false
          check()
        }
        const then = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
          settle(outcome)
          close()
        }
        calls++
        const abort = withHost(host, () =>
          realWorld.call(call, then(succeed), then(fail), { ...extras, transport }),
        )
        return () => (close(), abort())
      },
      listen: (source, emit) =>
        isHosted(source.start) ? withHost(host, () => realWorld.listen(source, emit)) : undefined,
    }

    const onError = config.onError ?? ((error: unknown) => (errors.push(error), check()))
    let finish = (): void => {}
    const store = createStore({ ...config, onError }, world)
    finish = () => end(() => (errors.length ? reject(errors[0]) : resolve(store.getState())))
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
