import type { EffectContext } from '../../src/program/effect'
import { wait } from '../../src/program/timer'
import { httpError } from './error'

/** The second argument of a request: the runner's context, or your own signal. */
export interface Abortable {
  readonly signal?: AbortSignal | undefined
  /** Is told how far the upload and the download have come. */
  readonly progress?: EffectContext['progress']
}

/**
 * Runs `work` with a signal that follows the caller's and is also aborted after `timeout`. Rejects
 * at once in either case, with the caller's reason or a `timeout` error.
 */
export async function withDeadline<Value>(
  work: (signal: AbortSignal) => Promise<Value>,
  { signal, timeout, label }: Abortable & { timeout?: number | undefined; label?: string },
): Promise<Value> {
  if (timeout !== undefined && !(timeout > 0)) {
    throw new RangeError(`timeout is ${timeout}. Give milliseconds above 0, or leave it out.`)
  }
  signal?.throwIfAborted()
  const inner = new AbortController()
  const follow = (): void => inner.abort(signal!.reason)
  const expire = (): void =>
    inner.abort(httpError(`${label} took more than ${timeout} ms.`, { kind: 'timeout' }))
  const cancel = timeout ? wait(timeout, expire) : undefined
  signal?.addEventListener('abort', follow)
  try {
    return await new Promise((resolve, reject) => {
      inner.signal.onabort = () => reject(inner.signal.reason)
      work(inner.signal).then(resolve, reject)
    })
  } finally {
    cancel?.()
    // Node keeps a signal for as long as its `Request`, which this listener could keep in turn.
    inner.signal.onabort = null
    signal?.removeEventListener('abort', follow)
  }
}
