import type { Route } from 'playwright-core'
import type { ConnectionEvent } from '../program/browser/connection-types'
import { ORIGIN } from '../program/browser/device'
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
export interface NetworkProxy {
  readonly send: (sent: Sent) => Promise<void>
  /** The last response to a call arrives, or fails to. */
  readonly deliver: (call: object) => Promise<void>
  readonly onConnection: (event: ConnectionEvent) => Promise<void>
}

export interface Backend extends Pick<Hub, 'connect'> {
  readonly fetch: (request: Request) => Promise<Response>
}

export interface Poll {
  /** Calls `ask` until it gives a value. `missing` gives the message for a timeout. */
  <Value>(ask: () => Value | Promise<Value>, missing: () => string): Promise<NonNullable<Value>>
}

export async function createProxy(
  tab: RealTab,
  origin: string,
  server: Backend,
  until: Poll,
): Promise<NetworkProxy> {
  const { page } = tab
  const held: Held[] = []
  const handled = new Map<object, Held>()
  const connections = new Map<
    object,
    { index: number; inbox: unknown[][]; connection?: Connection | undefined }
  >()

  await page.route('**/*', async (route) => {
    const request = route.request()
    if (!/^(fetch|xhr)$/.test(request.resourceType())) {
      // The kit assumes that the app's own files are cached, as by a service worker.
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
  async function matchOf({ request, isCancelled }: Sent): Promise<Held | undefined> {
    const body = await request.clone().text()
    const similarity = (one: Held): number =>
      [...request.headers].filter(([name, value]) => one.headers[name] === value).length +
      +(`${one.body ?? ''}` === body)
    return held
      .filter(
        (one) =>
          one.isCancelled === isCancelled &&
          one.method === request.method &&
          one.url === request.url,
      )
      .sort((a, b) => similarity(b) - similarity(a))[0]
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
    const mark = earlier && (await tab.control('mark'))
    await deliver(call)
    const match = await until(
      async () => {
        if (mark) await tab.frames()
        const found = await matchOf(sent)
        if (!found && mark) await tab.control('fireNewest', mark)
        return found
      },
      () =>
        `did not send ${request.method} ${request.url}. It has sent: ${held.map(({ method, url }) => `${method} ${url}`).join(', ') || 'nothing'}.`,
    )
    held.splice(held.indexOf(match), 1)
    handled.set(call, match)
    const { method, url, headers, body } = match
    if (!isLost)
      match.response = await server.fetch(
        new Request(url, { method, headers, body: body as BodyInit | null }),
      )
  }

  async function connect({ client, request }: ConnectionEvent, reaches: boolean): Promise<void> {
    const index = await until(
      () => tab.control('claim', request.url),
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
    connections.set(client, { index, inbox, connection })
  }

  async function onConnection(event: ConnectionEvent): Promise<void> {
    const { kind, code } = event
    if (kind === 'cut') return connections.get(event.client)?.connection?.closed()
    if (!connections.has(event.client)) await connect(event, kind !== 'close')
    const { index, inbox, connection } = connections.get(event.client)!
    if (kind === 'sent') return connection?.receive((await tab.control('takeSent', index)) ?? '')
    if (kind === 'open' && !connection) throw new Error(`The server refused ${event.request.url}.`)
    const [data, name] = kind === 'message' ? (inbox.shift() ?? []) : [code]
    await tab.control('tell', index, kind, data, name as string | undefined)
  }

  return { send, deliver, onConnection }
}
