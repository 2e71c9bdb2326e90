import type { Route } from 'playwright-core'
import { ORIGIN } from '../program/browser/device'
import type { LineEvent } from '../program/browser/lines'
import type { Connection, Hub } from '../program/server/hub'
import type { RealTab } from './real-tab'

/** A request of the real page's, which waits until the story sends it on. */
interface Held {
  readonly route: Route
  readonly method: string
  readonly url: string
  readonly headers: Record<string, string>
  readonly body: Buffer | null
  isCancelled: boolean
  /** Missing if it is lost. */
  response?: Response
}

/** A request that the kit's page has sent. */
export interface Sent {
  readonly call: object
  readonly request: Request
  readonly isLost: boolean
  readonly isCancelled: boolean
}

/** The network between one real page and the model server. */
export interface Wire {
  readonly send: (sent: Sent) => Promise<void>
  /** The last response to a call arrives, or fails to. */
  readonly deliver: (call: object) => Promise<void>
  readonly onLine: (event: LineEvent) => Promise<void>
}

export interface Backend extends Pick<Hub, 'connect'> {
  readonly fetch: (request: Request) => Promise<Response>
}

export interface Waiting {
  /** Asks until there is an answer. `missing` says what there was none to. */
  <Value>(ask: () => Value | Promise<Value>, missing: () => string): Promise<NonNullable<Value>>
}

export async function createWire(
  tab: RealTab,
  origin: string,
  server: Backend,
  until: Waiting,
): Promise<Wire> {
  const { page } = tab
  const held: Held[] = []
  const handled = new Map<object, Held>()
  const lines = new Map<
    object,
    { index: number; inbox: unknown[][]; connection?: Connection | undefined }
  >()

  await page.route('**/*', async (route) => {
    const request = route.request()
    if (!/^(fetch|xhr)$/.test(request.resourceType())) {
      // A story takes it that the app's own files are cached, as by a service worker.
      const isCached = tab.isOffline() && request.url().startsWith(`${origin}/`)
      return isCached ? route.fulfill({ response: await route.fetch() }) : route.fallback()
    }
    const url = request.url().replace(origin, ORIGIN)
    const one = {
      route,
      method: request.method(),
      url,
      headers: {},
      body: request.postDataBuffer(),
    }
    const headers = await request.allHeaders().catch(() => request.headers())
    const cookie = headers.cookie?.split('; ').filter((pair) => !pair.startsWith('ulmus-story='))
    if (cookie?.length) headers.cookie = cookie.join('; ')
    else delete headers.cookie
    held.push({ ...one, headers, isCancelled: !!request.failure() })
  })
  page.on('requestfailed', (request) => {
    for (const one of held) if (one.route.request() === request) one.isCancelled = true
  })
  const cancelAll = (): void => held.forEach((one) => (one.isCancelled = true))
  page.on('request', (request) => request.isNavigationRequest() && cancelAll())
  page.on('close', cancelAll)

  /** Of the requests to the same address, the oldest that is most like the kit's. */
  async function twinOf({ request, isCancelled }: Sent): Promise<Held | undefined> {
    const body = await request.clone().text()
    const likeness = (one: Held): number =>
      [...request.headers].filter(([name, value]) => one.headers[name] === value).length +
      +(`${one.body ?? ''}` === body)
    return held
      .filter(
        (one) =>
          one.isCancelled === isCancelled &&
          one.method === request.method &&
          one.url === request.url,
      )
      .sort((a, b) => likeness(b) - likeness(a))[0]
  }

  async function deliver(call: object): Promise<void> {
    const { route, response } = handled.get(call) ?? {}
    handled.delete(call)
    if (!route) return
    if (!response) return route.abort('internetdisconnected')
    const headers = Object.fromEntries(response.headers)
    if (headers['set-cookie']) headers['set-cookie'] = response.headers.getSetCookie().join('\n')
    await route.fulfill({
      status: response.status,
      headers,
      body: Buffer.from(await response.arrayBuffer()),
    })
    await tab.unlessAsked(
      route
        .request()
        .response()
        .then((reply) => reply?.finished()),
    )
  }

  async function send(sent: Sent): Promise<void> {
    const { call, request, isLost } = sent
    const earlier = handled.get(call)
    if (earlier?.response && isLost) return void delete earlier.response
    // The function goes on to its next request, perhaps after a wait that the kit leaves out.
    const mark = earlier && (await tab.puppet('mark'))
    await deliver(call)
    const twin = await until(
      async () => {
        if (mark) await tab.frames()
        const found = await twinOf(sent)
        if (!found && mark) await tab.puppet('hurry', mark)
        return found
      },
      () =>
        `did not send ${request.method} ${request.url}. It has sent: ${held.map(({ method, url }) => `${method} ${url}`).join(', ') || 'nothing'}.`,
    )
    held.splice(held.indexOf(twin), 1)
    handled.set(call, twin)
    const { method, url, headers, body } = twin
    if (!isLost)
      twin.response = await server.fetch(
        new Request(url, { method, headers, body: body as BodyInit | null }),
      )
  }

  async function connect({ line, request }: LineEvent, reaches: boolean): Promise<void> {
    const index = await until(
      () => tab.puppet('claim', request.url),
      () => `did not connect to ${request.url}.`,
    )
    const cookies = await page.context().cookies(request.url.replace(ORIGIN, origin))
    const headers = new Headers(request.headers)
    headers.delete('cookie')
    const own = cookies.filter(({ name }) => name !== 'ulmus-story')
    if (own.length)
      headers.set('cookie', own.map(({ name, value }) => `${name}=${value}`).join('; '))
    const inbox: unknown[][] = []
    const peer = { send: (...message: unknown[]) => void inbox.push(message), close() {} }
    const connection = reaches
      ? server.connect(new Request(request.url, { headers }), peer)
      : undefined
    lines.set(line, { index, inbox, connection })
  }

  async function onLine(event: LineEvent): Promise<void> {
    const { kind, code } = event
    if (kind === 'cut') return lines.get(event.line)?.connection?.closed()
    if (!lines.has(event.line)) await connect(event, kind !== 'close')
    const { index, inbox, connection } = lines.get(event.line)!
    if (kind === 'sent') return connection?.receive((await tab.puppet('takeSent', index)) ?? '')
    if (kind === 'open' && !connection) throw new Error(`The server refused ${event.request.url}.`)
    const [data, name] = kind === 'message' ? (inbox.shift() ?? []) : [code]
    await tab.puppet('tell', index, kind, data, name as string | undefined)
  }

  return { send, deliver, onLine }
}
