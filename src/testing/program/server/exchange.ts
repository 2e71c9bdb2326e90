import { cookiesFor, type Jar, printCookies, withCookie } from '../browser/cookies'
import { type Lapsed, noteTokens } from '../browser/session'

/** The browser's side of one call. */
export interface Caller {
  readonly origin: string
  readonly now: number
  /** The cookies as they were when the call was made, and then as its replies change them. */
  jar: Jar
  readonly lapsed: Lapsed
  /** The `set-cookie` headers of those replies, for the browser to keep when they arrive. */
  readonly received: (readonly [header: string, url: URL])[]
}

/** The limit of the Fetch standard. */
const MAX_REDIRECTS = 20

const REDIRECTS = [301, 302, 303, 307, 308]

/** Sends a request as `fetch` does: with cookies, and following redirects. */
export async function exchange(
  request: Request,
  caller: Caller,
  send: (request: Request) => Response | PromiseLike<Response>,
  redirects = 0,
): Promise<Response> {
  const url = new URL(request.url)
  const { credentials, method, redirect, headers } = request
  const hasCookies =
    credentials === 'include' || (credentials === 'same-origin' && url.origin === caller.origin)
  const cookie = hasCookies && printCookies(cookiesFor(caller.jar, url, caller.now))
  if (cookie) headers.set('cookie', cookie)
  const { lapsed } = caller
  if (lapsed.tokens.includes(headers.get('authorization')!)) headers.delete('authorization')
  const spare = request.body && request.clone()

  const response = await send(request)
  if (lapsed.tokens.length && method !== 'GET') await noteTokens(lapsed, response)
  for (const header of hasCookies ? response.headers.getSetCookie() : []) {
    caller.jar = withCookie(caller.jar, header, url, caller.now)
    caller.received.push([header, url])
  }
  const { status } = response
  const location = REDIRECTS.includes(status) && response.headers.get('location')
  if (!location || redirect === 'manual') return response
  if (redirect === 'error' || redirects === MAX_REDIRECTS) throw new TypeError('Failed to fetch')

  const becomesGet = status === 303 || (status < 303 && method === 'POST')
  const body = becomesGet || !spare ? null : await spare.arrayBuffer()
  const next = new Request(new URL(location, url), {
    method: becomesGet ? 'GET' : method,
    headers,
    credentials,
    body,
  })
  next.headers.delete('cookie')
  if (becomesGet) next.headers.delete('content-type')
  const last = await exchange(next, caller, send, redirects + 1)
  if (last.redirected) return last
  return Object.defineProperties(last, { redirected: { value: true }, url: { value: next.url } })
}
