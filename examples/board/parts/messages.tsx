import type { Reading } from 'ulmus/data'
import { isHttpError } from 'ulmus/http'
import type { Named } from '../data'

const VERBS = { add: 'Adding', change: 'Changing', remove: 'Deleting' }

export const nameOf = (edit: Named): string =>
  `${VERBS[edit.kind]} ${edit.card ? `“${edit.card}”` : 'a card'}`

export function messageOf(error: unknown): string {
  if (!isHttpError(error)) return (error as Error | undefined)?.message ?? 'Something went wrong.'
  if (error.kind === 'body')
    return 'The network answered in place of the server. It may want you to sign in.'
  if (error.kind === 'timeout') return 'The server did not answer in time.'
  if (error.kind === 'network' || error.status >= 500) return 'The server cannot be reached.'
  if (error.status === 429) return 'The server has asked for a pause.'
  return typeof error.body === 'string' ? error.body : 'The server has refused.'
}

const statusOf = (error: unknown) => isHttpError(error) && error.kind === 'status' && error.status

export const isExpiry = (error: unknown): boolean => statusOf(error) === 401

export const isMissing = ({ error }: Reading<unknown>): boolean => statusOf(error) === 404

export const viewMissing = (what: string) => <h1>There is no such {what}</h1>

/** Why there is no board to show. */
export function viewAbsent(reading: Reading<unknown>) {
  if (reading.status === 'loading') return <h1 aria-busy="true">Loading…</h1>
  if (isMissing(reading)) return viewMissing('board')
  return <h1 role="alert">{messageOf(reading.error)}</h1>
}
