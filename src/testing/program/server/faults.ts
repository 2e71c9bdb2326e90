// What may come back to a request in place of the server's reply.
import { type HttpError, httpError } from '../../../../effects/http/error'

export const REQUEST_FAULTS = ['portal', 'hang', 'rate limit', 'expired session'] as const

/** A way for a request to fail, other than by being lost. */
export type RequestFault = (typeof REQUEST_FAULTS)[number]

/** The milliseconds that a 429 asks for. It is more than the first waits of any usual backoff. */
export const RETRY_AFTER = 20_000

const PORTAL = '<!doctype html><title>Wi-Fi</title><h1>Accept the terms to get online</h1>'

const REFUSALS = {
  'rate limit': {
    status: 429,
    body: { message: 'Too many requests.' },
    headers: { 'retry-after': `${RETRY_AFTER / 1000}` },
  },
  'expired session': { status: 401, body: { message: 'The session has expired.' }, headers: {} },
}

export function responseFor(fault: Exclude<RequestFault, 'hang'>): Response {
  if (fault === 'portal')
    return new Response(PORTAL, { headers: { 'content-type': 'text/html; charset=utf-8' } })
  const { body, ...init } = REFUSALS[fault]
  return Response.json(body, init)
}

/** What `ulmus/http` would reject with, for a function that a row of `calls` stands in for. */
export function errorFor(fault: RequestFault | undefined): HttpError {
  if (!fault || fault === 'hang') return httpError('The network failed.', { kind: 'network' })
  if (fault === 'portal')
    return httpError('The reply is not JSON.', { kind: 'body', body: PORTAL, issues: [] })
  const refusal = REFUSALS[fault]
  return httpError(`The request was answered with status ${refusal.status}.`, {
    kind: 'status',
    ...refusal,
  })
}
