/** A stored cookie, with the fields of RFC 6265 that decide where it is sent. */
export interface Cookie {
  readonly name: string
  readonly value: string
  readonly domain: string
  readonly isHostOnly: boolean
  readonly path: string
  readonly isSecure: boolean
  readonly isHttpOnly: boolean
  readonly expires: number
}

/** A jar is never changed, so a request can keep the one that it left with. */
export type Jar = readonly Cookie[]

const isWithin = (hostname: string, domain: string): boolean =>
  hostname === domain || hostname.endsWith(`.${domain}`)

const isTrusted = ({ protocol, hostname }: URL): boolean =>
  protocol === 'https:' || isWithin(hostname, 'localhost') || hostname === '127.0.0.1'

function split(pair: string): [name: string, value: string] {
  const at = pair.includes('=') ? pair.indexOf('=') : pair.length
  return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()]
}

/** The jar after a `set-cookie` header from this URL. A cookie that a browser would refuse changes nothing. */
export function withCookie(jar: Jar, header: string, url: URL, now: number): Jar {
  const [pair, ...rest] = header.split(';')
  const [name, value] = pair.includes('=') ? split(pair) : ['', pair.trim()]
  const given = new Map(rest.map(split).map(([key, text]) => [key.toLowerCase(), text]))
  const domain = given.get('domain')?.replace(/^\./, '').toLowerCase()
  const path = given.get('path')
  const maxAge = given.get('max-age') ?? ''
  const date = Date.parse(given.get('expires') ?? '')
  const cookie: Cookie = {
    name,
    value,
    domain: domain || url.hostname,
    isHostOnly: !domain,
    path: path?.startsWith('/') ? path : url.pathname.replace(/\/[^/]*$/, '') || '/',
    isSecure: given.has('secure'),
    isHttpOnly: given.has('httponly'),
    expires: /^-?\d+$/.test(maxAge) ? now + 1000 * +maxAge : Number.isNaN(date) ? Infinity : date,
  }
  const needsSecure = /^__(secure|host)-/i.test(name) || /^none$/i.test(given.get('samesite') ?? '')
  const isRefused =
    !isWithin(url.hostname, cookie.domain) ||
    (cookie.isSecure ? !isTrusted(url) : needsSecure) ||
    (/^__host-/i.test(name) && (!!domain || path !== '/'))
  if (isRefused) return jar
  const at = jar.findIndex(
    (old) => old.name === name && old.domain === cookie.domain && old.path === cookie.path,
  )
  return (at < 0 ? [...jar, cookie] : jar.with(at, cookie)).filter(({ expires }) => expires > now)
}

/** The cookies that go to a URL, those with the longest path first. */
export const cookiesFor = (jar: Jar, url: URL, now: number): Cookie[] =>
  jar
    .filter(
      ({ domain, isHostOnly, path, isSecure, expires }) =>
        expires > now &&
        (isHostOnly ? url.hostname === domain : isWithin(url.hostname, domain)) &&
        (url.pathname === path || url.pathname.startsWith(path.replace(/\/?$/, '/'))) &&
        (!isSecure || isTrusted(url)),
    )
    .sort((a, b) => b.path.length - a.path.length)

export const printCookies = (cookies: readonly Cookie[]): string =>
  cookies.map(({ name, value }) => (name ? `${name}=${value}` : value)).join('; ')
