import type { Reading } from 'ulmus/data'
import { isHttpError } from 'ulmus/http'

export function messageOf(error: unknown): string {
  if (!isHttpError(error)) return error instanceof Error ? error.message : 'Something went wrong.'
  if (error.kind === 'status' && typeof error.body === 'string') return error.body
  return 'The server cannot be reached.'
}

export const isMissing = ({ error }: Reading<unknown>): boolean =>
  isHttpError(error) && error.kind === 'status' && error.status === 404

export const viewMissing = (what: string) => <h1>There is no such {what}</h1>

/** Why there is no board to show. */
export function viewAbsent(reading: Reading<unknown>) {
  if (reading.status === 'loading') return <h1 aria-busy="true">Loading…</h1>
  if (isMissing(reading)) return viewMissing('board')
  return <h1 role="alert">{messageOf(reading.error)}</h1>
}
