import type { IncomingMessage, ServerResponse } from 'node:http'
import { describe, expect, onTestFinished, test } from 'vitest'
import { type WebSocket, WebSocketServer } from 'ws'
import { bundle, engine, eventually, useEngine } from '../support/engines'
import { serve } from '../support/serve'

const browser = useEngine()
const script = await bundle(`
  import { runProgram } from 'ulmus'
  import * as effects from 'ulmus/browser'
  window.seen = []
  window.listen = (name, options) => {
    window.store = runProgram({
      init: () => [0, []],
      update(count, { type, data, retries, retryIn }) {
        seen.push(data ?? (type === 'close' && !retries && retryIn == null ? 'end' : type))
        return [count + 1, []]
      },
      subscriptions: () =>
        effects[name]({ url: '/events', reconnect: { delay: 20 }, ...options }, (event) => event),
    })
  }`)

type Reply = (response: ServerResponse) => unknown

/** A site whose `/events` gives these replies in turn, and then none. */
async function siteWith(replies: Reply[]) {
  const tries: (IncomingMessage & { at: number })[] = []
  const site = await serve((request, response) => {
    if (request.url === '/events') {
      response.setHeader('access-control-allow-origin', '*')
      if (request.method === 'OPTIONS') return void response.writeHead(405).end()
      return void replies[tries.push(Object.assign(request, { at: Date.now() })) - 1]?.(response)
    }
    const isScript = request.url === '/script.js'
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html')
    response.end(
      isScript ? script : '<!doctype html><script type="module" src="/script.js"></script>',
    )
  })
  onTestFinished(site.close)
  const page = await browser.visit(site.origin)
  const listen = (name: string, options = {}) =>
    page.evaluate(`listen('${name}', ${JSON.stringify(options)})`)
  const goOnline = () => page.evaluate(`dispatchEvent(new Event('online'))`)
  /** Waits longer than any try in these tests does. */
  const rest = () => page.evaluate('new Promise((resolve) => setTimeout(resolve, 300))')
  return { ...site, page, tries, listen, goOnline, rest }
}

describe('an event stream', () => {
  const status =
    (code: number, headers = {}): Reply =>
    (response) =>
      response.writeHead(code, headers).end()
  const streaming =
    (text: string): Reply =>
    (response) =>
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write(text)
  const ending =
    (text: string): Reply =>
    (response) => (streaming(text)(response), response.end())

  test('returns after a 502, a portal, a 429 and a server that never answers', async () => {
    const { page, listen, tries } = await siteWith([
      status(502),
      status(200, { 'content-type': 'text/html' }),
      status(429, { 'retry-after': '1' }),
      () => {},
      streaming('event: other\ndata: no\n\nevent: tree\ndata: Érable\n\n'),
    ])
    await listen('onEventSource', { timeout: 3000, events: ['tree'] })
    await page.expect('seen').toEqual([...Array(4).fill('close'), 'open', 'Érable'])
    expect(tries[3].at - tries[2].at).toBeGreaterThan(950)
  })

  test('resumes from its last event, whoever opens it again', async () => {
    // WebKit's `fetch` encodes a header that is not ASCII a second time.
    const id = engine === 'webkit' ? '2' : 'é'
    const { page, listen, tries, goOnline } = await siteWith([
      ending('retry: 10\nid: 1\ndata: a\n\n'),
      status(502),
      streaming(`id: ${id}\ndata: b\n\nid: 3\ndata: cut`),
      streaming('data: c\n\n'),
    ])
    await listen('onEventSource')
    await page.expect('seen').toEqual(['open', 'a', 'close', 'close', 'open', 'b'])
    await goOnline()
    await page.expect('seen.slice(6)').toEqual(['close', 'open', 'c'])
    const ids = tries.map(({ headers }) =>
      Buffer.from(`${headers['last-event-id'] ?? ''}`, 'latin1'),
    )
    expect(ids.map(String)).toEqual(['', '1', '1', id])
  })

  test('from another origin that allows no header, it returns without resuming', async () => {
    const { page, listen, origin, goOnline } = await siteWith([
      streaming('id: 1\ndata: a\n\n'),
      streaming('data: b\n\n'),
    ])
    await listen('onEventSource', { url: `${origin}/events` })
    await page.expect('seen').toEqual(['open', 'a'])
    await goOnline()
    await page.expect('seen.slice(-2)').toEqual(['open', 'b'])
  })

  test.each([204, 403])('ends for good at a %i', async (code) => {
    const { page, listen, tries, goOnline, rest } = await siteWith([status(code), status(code)])
    await listen('onEventSource')
    await page.expect('seen').toEqual(['close', 'end'])
    await goOnline()
    await rest()
    expect(tries).toHaveLength(2)
  })

  test('with a heartbeat, comments keep it open and silence replaces it', async () => {
    let beat!: ReturnType<typeof setInterval>
    onTestFinished(() => clearInterval(beat))
    const { page, listen } = await siteWith([
      (response) => {
        streaming(':\n')(response)
        beat = setInterval(() => response.write(':\n'), 50)
        setTimeout(() => (clearInterval(beat), response.write('data: last\n\n')), 3000)
      },
      streaming('data: new\n\n'),
    ])
    await listen('onEventSource', { heartbeat: { every: 500, timeout: 1500 } })
    await page.expect('seen.slice(0, 5)').toEqual(['open', 'last', 'close', 'open', 'new'])
  })
})

describe('a socket', () => {
  /** `greet` gets each connection. The first `unanswered` handshakes get no reply. */
  async function socketSite(greet: (socket: WebSocket, index: number) => unknown, unanswered = 0) {
    const site = await siteWith([])
    const server = new WebSocketServer({ noServer: true })
    const sockets: WebSocket[] = []
    site.server.on('upgrade', (request, socket, head) => {
      onTestFinished(() => void socket.destroy())
      if (unanswered-- > 0) return void socket.on('error', () => {})
      server.handleUpgrade(request, socket, head, (one) => greet(one, sockets.push(one) - 1))
    })
    return { ...site, sockets }
  }
  const numbered = (socket: WebSocket, index: number) => socket.send(`${index}`)

  test('opens a relative URL in a browser that refuses one', async () => {
    const { page, listen } = await socketSite(numbered)
    await page.evaluate(`void (window.WebSocket = class extends WebSocket {
      constructor(url, protocols) {
        if (!/^wss?:/.test(url)) throw new DOMException('Bad URL', 'SyntaxError')
        super(url, protocols)
      }
    })`)
    await listen('onSocket')
    await page.expect('seen').toEqual(['open', '0'])
  })

  test('is tried again when its handshake is never answered', async () => {
    const { page, listen } = await socketSite(numbered, 1)
    await listen('onSocket', { timeout: 3000 })
    await page.expect('seen').toEqual(['close', 'open', '0'])
  })

  test('that has gone silent is replaced when the network returns, but not once stopped', async () => {
    const { page, listen, sockets, goOnline, rest } = await socketSite(numbered)
    await listen('onSocket')
    await page.expect('seen').toEqual(['open', '0'])
    sockets[0].pause()
    await goOnline()
    await page.expect('seen').toEqual(['open', '0', 'close', 'open', '1'])
    await page.evaluate('store.stop()')
    await goOnline()
    await rest()
    expect(sockets).toHaveLength(2)
  })

  test('that waits for its next try opens when the network returns', async () => {
    const { page, listen, goOnline } = await socketSite(
      (socket, index) => index || socket.close(1012),
    )
    await listen('onSocket', { reconnect: { delay: 1e6, maxDelay: 1e6 } })
    await page.expect('seen').toEqual(['open', 'close'])
    await goOnline()
    await page.expect('seen').toEqual(['open', 'close', 'open'])
  })

  test('with a heartbeat stays while pings are answered, and is replaced when they are not', async () => {
    const pings: string[] = []
    const { page, listen, sockets } = await socketSite((socket) =>
      socket.on('message', (text) => (pings.push(`${text}`), socket.send('pong'))),
    )
    await listen('onSocket', {
      heartbeat: { every: 50, timeout: 2000, ping: 'ping', pong: 'pong' },
    })
    await eventually(() => pings.slice(0, 3)).toEqual(Array(3).fill('ping'))
    expect(await page.evaluate('seen')).toEqual(['open'])
    sockets[0].pause()
    await page.expect('seen').toEqual(['open', 'close', 'open'])
  })

  test('a heartbeat with no period is refused', async () => {
    const { listen } = await socketSite(numbered)
    await listen('onSocket', { heartbeat: { ping: 'ping' } })
    await eventually(() => browser.errors.join()).toContain('heartbeat.every is undefined')
    browser.errors.length = 0
  })
})
