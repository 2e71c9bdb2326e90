import { isHttpError } from 'ulmus/http'

export const statusOf = (error: unknown): number | undefined =>
  isHttpError(error) && error.kind === 'status' ? error.status : undefined

export function messageOf(error: unknown): string {
  // The cache ends a write itself when its user's session does.
  if (!isHttpError(error)) return 'It was interrupted.'
  const isRefusal = error.kind === 'status' && error.status < 500
  // The API gives its reasons as plain text. A page of HTML is from a proxy.
  const isReason = isRefusal && error.headers['content-type']?.startsWith('text/plain')
  return isReason && typeof error.body === 'string' ? error.body : 'The server cannot be reached.'
}

export const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1)

export const ticketCount = (count: number): string =>
  `${count.toLocaleString('en')} ${count === 1 ? 'ticket' : 'tickets'}`
