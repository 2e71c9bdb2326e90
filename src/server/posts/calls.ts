// Watches the calls that a post causes: whether a write has failed, and which are still in flight.
import { isHosted } from '../../program/host'
import type { Transport, World } from '../../program/world'
import { isFailure } from '../load'

export interface Calls {
  readonly wrap: (call: World['call']) => World['call']
  /** From now on, failures count. */
  readonly begin: () => void
  /** Whether a call has failed that was more than a read over HTTP. */
  readonly hasFailedWrite: () => boolean
  /** Aborts the calls in flight and fails them, so that the state waits for none. Later ones are not made. */
  readonly giveUp: (error: Error) => void
}

/** Each failure may start another call, such as the next write of a queue, or a retry without end. */
const MAX_ROUNDS = 20

export function watchCalls(transport: Transport): Calls {
  const open = new Set<(error: Error) => void>()
  let hasBegun = false
  let hasFailed = false
  let isGivenUp = false

  return {
    begin: () => void (hasBegun = true),
    hasFailedWrite: () => hasFailed,
    giveUp(error) {
      isGivenUp = true
      for (let round = 0; round < MAX_ROUNDS; round++) for (const end of [...open]) end(error)
    },
    wrap: (inner) => (call, succeed, fail, extras) => {
      const counts = hasBegun
      const methods: string[] = []
      let abort: (() => void) | undefined
      const close = (isFailed: boolean): void => {
        const isRead = methods.length > 0 && methods.every((one) => one === 'GET' || one === 'HEAD')
        if (open.delete(end) && isFailed && counts && !isRead) hasFailed = true
      }
      const end = (error: Error): void => {
        if (!open.has(end)) return
        close(true)
        abort?.()
        fail(error)
      }
      open.add(end)
      if (!isGivenUp || call.type === 'func' || isHosted(call.run)) {
        const fetch: Transport['fetch'] = (request) => (
          methods.push(request.method),
          transport.fetch(request)
        )
        abort = inner(
          call,
          (value) => (close(isFailure(call, value)), succeed(value)),
          (error) => (close(true), fail(error)),
          { ...extras, transport: { ...transport, fetch } },
        )
      }
      return () => (close(false), abort?.())
    },
  }
}
