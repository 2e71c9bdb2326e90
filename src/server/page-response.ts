// The response for what `document` has made, with its cookies and its caching.
import { textResponse } from './text-response'

/** The page's own cookies come last, so they win. A cache must not give a cookie to another visitor. */
export function withCookies(own: HeadersInit, cookies: readonly string[]): Headers {
  const headers = new Headers(cookies.map((cookie): [string, string] => ['set-cookie', cookie]))
  for (const [name, value] of new Headers(own)) headers.append(name, value)
  if (cookies.length) headers.set('cache-control', 'no-store')
  return headers
}

interface Sending {
  readonly method: string
  /** That of a page which is given as text. */
  readonly status: number
  readonly cookies: readonly string[]
  /** The app's own, if nothing so far forbids storing the page. */
  readonly cacheControl: string | undefined
}

const HTML = { 'content-type': 'text/html; charset=utf-8' }

export function pageResponse(page: string | Response, sending: Sending): Response {
  const { method, cookies, cacheControl } = sending
  const isText = typeof page === 'string'
  const { status, statusText } = isText ? { status: sending.status, statusText: '' } : page
  const headers = withCookies(isText ? HTML : page.headers, cookies)
  if (!headers.has('cache-control')) {
    const mayBeStored = status < 500 && !headers.has('set-cookie')
    headers.set('cache-control', (mayBeStored && cacheControl) || 'no-store')
  }
  const init = { status, statusText, headers }
  if (method === 'HEAD') return new Response(null, init)
  return isText ? textResponse(page, init) : new Response(page.body, init)
}
