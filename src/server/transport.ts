import type { Transport } from '../program/world'

const REDIRECTS = [301, 302, 303, 307, 308]
/** The limit that the Fetch standard sets. */
const MAX_REDIRECTS = 20
const BODY_HEADERS = ['encoding', 'language', 'location', 'type', 'length'].map(
  (name) => `content-${name}`,
)
const CREDENTIALS = ['authorization', 'cookie', 'proxy-authorization']

/** The request that follows a redirect, by the Fetch standard's "HTTP-redirect fetch". */
async function redirected(request: Request, status: number, target: URL): Promise<Request> {
  const { method, signal } = request
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST'
  const leavesOrigin = target.origin !== new URL(request.url).origin
  const headers = new Headers(request.headers)
  for (const name of [...(becomesGet ? BODY_HEADERS : []), ...(leavesOrigin ? CREDENTIALS : [])])
    headers.delete(name)
  const body = becomesGet || /^(GET|HEAD)$/.test(method) ? null : await request.arrayBuffer()
  return new Request(target, { method: becomesGet ? 'GET' : method, headers, body, signal })
}

/** A cookie with no `Path` belongs to the folder of the URL that set it (RFC 6265, section 5.1.4). */
function forPage(cookie: string, setter: URL, page: URL): string {
  const [own, ofPage] = [setter, page].map(
    ({ pathname }) => pathname.replace(/\/[^/]*$/, '') || '/',
  )
  if (own === ofPage || /;\s*path\s*=\s*\//i.test(cookie)) return cookie
  return `${cookie}; Path=${own.replaceAll(';', '%3B')}`
}

/** Makes the app's handler behave as `fetch` would in the browser, which follows redirects. */
async function ask(answer: Transport['fetch'], first: Request): Promise<Response> {
  const { origin } = new URL(first.url)
  for (let request = first, count = 0; ; count++) {
    const isOwn = new URL(request.url).origin === origin
    // A copy keeps the body for the next address.
    const copy = request.body ? request.clone() : request
    const response = await (isOwn ? answer(request) : fetch(request, { redirect: 'manual' }))
    if (response.type === 'error') throw new TypeError(`${request.url} gave a network error.`)
    const location = response.headers.get('location')
    const mayFollow = REDIRECTS.includes(response.status) && first.redirect !== 'manual'
    if (mayFollow && first.redirect === 'error') throw new TypeError(`${request.url} redirects.`)
    if (!mayFollow || location === null) {
      const reply = request.method === 'HEAD' ? new Response(null, response) : response
      return Object.defineProperties(reply, {
        url: { value: request.url.split('#')[0], configurable: true },
        redirected: { value: count > 0, configurable: true },
      })
    }
    void response.body?.cancel().catch(() => {})
    const target = new URL(location, request.url)
    if (!/^https?:$/.test(target.protocol))
      throw new TypeError(`${request.url} redirects out of HTTP.`)
    if (count === MAX_REDIRECTS) throw new TypeError(`${first.url} redirects too many times.`)
    request = await redirected(copy, response.status, target)
  }
}

/**
 * Sends the program's requests for relative URLs to `answer`, and the others to the network.
 * `onCookie` gets each `Set-Cookie` of `answer`, as the page must send it.
 */
export function transportFor(
  url: URL,
  answer: Transport['fetch'] | undefined,
  onCookie: (cookie: string) => void,
): Transport {
  // The request's own host comes from the client, so a relative URL is never sent there unasked.
  const own = `${url.protocol}//relative.invalid`
  return {
    base: own + url.pathname,
    fetch(request) {
      if (!request.url.startsWith(`${own}/`)) return fetch(request)
      const path = request.url.slice(own.length)
      const keepingCookies = async (call: Request): Promise<Response> => {
        const response = await answer!(call)
        if (request.credentials === 'omit') return response
        for (const cookie of response.headers.getSetCookie())
          onCookie(forPage(cookie, new URL(call.url), url))
        return response
      }
      if (answer) return ask(keepingCookies, new Request(url.origin + path, request))
      const problem = `The program asked for ${path}, and respond has no fetch option to answer a relative URL.`
      console.error(`Ulmus: ${problem}`)
      throw new TypeError(problem)
    },
  }
}
