// A session that has ended. The model server gets the browser's requests without the old credentials,
// so it answers as it would a stranger, and signing in works as it always does.
import { cookiesFor, type Jar } from './cookies'

/** The credentials that a browser has lost, until it gets new ones or its session is renewed. */
export interface Lapsed {
  cookies: Jar
  /** Values of the `authorization` header. */
  tokens: readonly string[]
}

interface Holder {
  jar: Jar
  readonly lapsed: Lapsed
}

export const hasLapsed = ({ lapsed }: Holder): boolean =>
  lapsed.cookies.length + lapsed.tokens.length > 0

export function loseCookies(device: Holder, lost: Jar): void {
  device.lapsed.cookies = [...device.lapsed.cookies, ...lost]
  device.jar = device.jar.filter((cookie) => !lost.includes(cookie))
}

/** Ends the credentials that the request carries. A row of `calls` has no request, and carries every cookie. */
export function expireSession(device: Holder, request: Request | undefined, now: number): void {
  const token = request?.headers.get('authorization')
  if (token) return void (device.lapsed.tokens = [...device.lapsed.tokens, token])
  if (request && !request.headers.has('cookie')) return
  const sent = request ? cookiesFor(device.jar, new URL(request.url), now) : device.jar
  // Beside an HttpOnly cookie, the others are for such things as a language or a CSRF token.
  const hidden = sent.filter(({ isHttpOnly }) => isHttpOnly)
  loseCookies(device, hidden.length ? hidden : sent)
}

export function renewSession(device: Holder): void {
  device.jar = [...device.jar, ...device.lapsed.cookies]
  Object.assign(device.lapsed, { cookies: [], tokens: [] })
}

/** A cookie that the server has set or removed since is never brought back. */
export function noteCookie({ lapsed }: Holder, header: string): void {
  const name = header.split('=')[0].trim()
  lapsed.cookies = lapsed.cookies.filter((cookie) => cookie.name !== name)
}

/** A model server may give a user the same token at each sign-in, which is then good again. */
export async function noteTokens(lapsed: Lapsed, response: Response): Promise<void> {
  if (!response.ok || !response.headers.get('content-type')?.startsWith('application/json')) return
  const text = await response.clone().text()
  const isGiven = (token: string): boolean => text.includes(JSON.stringify(token.split(' ').at(-1)))
  lapsed.tokens = lapsed.tokens.filter((token) => !isGiven(token))
}
