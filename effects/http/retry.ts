import { wait } from '../../src/program/timer'
import { type Backoff, backoff, MAX_DELAY } from './backoff'
import { withDeadline } from './deadline'
import { isHttpError } from './error'
import { retryAfter } from './retry-after'

/** When to try a failed request again. */
export interface Retry extends Backoff {
  /** How many tries may follow the first. */
  readonly times: number
  /** The methods that are safe to repeat: by default GET, HEAD, OPTIONS, PUT and DELETE. */
  readonly methods?: readonly string[] | undefined
}

const IDEMPOTENT = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE']
const TEMPORARY = [408, 429, 500, 502, 503, 504]

/** The wait before the next try, or undefined if there should be none. */
function waitAfter(error: unknown, retries: number, retry: Retry): number | undefined {
  if (!(retries < retry.times) || !isHttpError(error) || error.kind === 'body') return
  if (error.kind !== 'status') return backoff(retries, retry)
  if (!TEMPORARY.includes(error.status)) return
  const asked = retryAfter(error.headers)
  if (asked > (retry.maxDelay ?? MAX_DELAY)) return
  return Math.max(asked || 0, backoff(retries, retry))
}

const sleep = (ms: number, signal: AbortSignal): Promise<void> =>
  new Promise((resolve) => signal.addEventListener('abort', wait(ms, resolve)))

export async function withRetries<Value>(
  attempt: () => Promise<Value>,
  option: number | Retry,
  method: string,
  signal: AbortSignal | undefined,
  isInstant = false,
): Promise<Value> {
  const retry = typeof option === 'number' ? { times: option } : option
  const safe = (retry.methods ?? IDEMPOTENT).some((name) => name.toUpperCase() === method)
  for (let retries = 0; ; retries++) {
    try {
      return await attempt()
    } catch (error) {
      const ms = safe ? waitAfter(error, retries, retry) : undefined
      if (ms === undefined) throw error
      if (!isInstant) await withDeadline((inner) => sleep(ms, inner), { signal })
    }
  }
}
