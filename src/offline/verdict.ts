// What the failure of a try means for its write.
import { isStray } from '../../effects/http/durable'
import { isHttpError } from '../../effects/http/index'
import { parseHttpDate, retryAfter } from '../../effects/http/retry-after'
import type { Outcome } from '../part'
import type { DurableDefinition } from './durable'

export type Verdict =
  { readonly event: 'answered' | 'failed' } | { readonly event: 'throttled'; readonly wait: number }

/** These are about the session, a proxy or the moment, and say nothing against the write itself. */
const PASSING = [401, 407, 408, 421, 425, 429]

/** Of an error of `ulmus/http`, a thrown `Response`, or another client's error with a `status`. */
export function statusOf(error: unknown): number {
  const { status } = Object(error) as { status?: unknown }
  return typeof status === 'number' ? status : 0
}

/** Whether the server was out of reach, or out of order. */
export const isOutage = (error: unknown): boolean =>
  isHttpError(error) && (error.kind !== 'status' || error.status >= 500)

/** To a repeated key, a 409 says that the first try is still being worked on. */
function isRefusal(error: unknown, isRepeated: boolean): boolean {
  const status = statusOf(error)
  if (error instanceof Response && isStray(error)) return false
  if (status === 409) return !isRepeated
  return status >= 400 && status < 500 && !PASSING.includes(status)
}

function pauseOf({ value: error, time }: Outcome): number {
  const own = isHttpError(error) && error.kind === 'status' ? error.headers : undefined
  const headers = error instanceof Response ? Object.fromEntries(error.headers) : (own ?? {})
  // This machine's clock may be wrong, so a date is counted from the server's own.
  return retryAfter(headers, parseHttpDate(headers.date) || time)
}

/** Throws if the write's own `shouldWait` does. */
export function verdictOf(
  { shouldWait }: DurableDefinition,
  outcome: Outcome,
  isRepeated: boolean,
): Verdict {
  const { ok, value } = outcome
  if (ok) return { event: 'answered' }
  const wait = pauseOf(outcome)
  // A reply that says when to try again is no refusal, whatever its status.
  const waits = shouldWait ? shouldWait(value) : wait >= 0 || !isRefusal(value, isRepeated)
  if (!waits) return { event: 'answered' }
  return wait > 0 ? { event: 'throttled', wait } : { event: 'failed' }
}

/** The rule of 0.3.0, for the `sent` steps of the histories that it recorded. */
export function releasedVerdictOf(
  { shouldWait }: DurableDefinition,
  { ok, value }: Outcome,
): Verdict {
  const isPassing = (error: unknown): boolean =>
    isHttpError(error) &&
    (error.kind === 'status'
      ? error.status >= 500 || [401, 408, 425, 429].includes(error.status)
      : error.kind !== 'body')
  try {
    return { event: !ok && (shouldWait ?? isPassing)(value) ? 'failed' : 'answered' }
  } catch {
    return { event: 'answered' }
  }
}
