// A proxy between one browser and the board, which can fail in every way that a real network does.
import { request as send } from 'node:http'
import { connect, type Socket } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { serve } from '../serve'

export const TROUBLES = [
  'portal',
  'redirect',
  'hang before',
  'hang after',
  'cut',
  'slow',
  'throttle',
  'gateway',
] as const

const PORTAL = '<!doctype html><title>Hotel</title><h1>Accept our terms</h1>'
const HTML = { 'content-type': 'text/html' }

export async function startNetwork(target: URL) {
  const upstream = { host: target.hostname, port: Number(target.port) }
  const sockets = new Set<readonly [Socket, Socket]>()
  /** The keys of the edits that the server is still working on. */
  const working = new Set<unknown>()
  /** A server that has done the work answers a repeat at once. */
  const slowed = new Set<unknown>()
  const network = {
    trouble: undefined as (typeof TROUBLES)[number] | undefined,
    /** Each deploy has files at new addresses, and a higher `version` of the offline data. */
    deploy: 1,
    /** How many requests have met each trouble. */
    met: {} as Record<string, number>,
    dropSockets: () => sockets.forEach((pair) => pair.forEach((one) => one.destroy())),
    /** Nothing more gets through, and neither end is told. */
    silenceSockets: () => sockets.forEach((pair) => pair.forEach((one) => one.unpipe().resume())),
  }
  const meet = (name: string) => (network.met[name] = (network.met[name] ?? 0) + 1)

  async function forward({ url, method, headers }, body: Buffer) {
    const [, deploy] = /^\/assets\/v(\d+)\//.exec(url) ?? []
    const path = url.replace(/^\/assets\/v\d+/, '/assets')
    const reply = await new Promise<any>((resolve, reject) =>
      send(
        { ...upstream, path, method, headers: { ...headers, 'accept-encoding': 'identity' } },
        resolve,
      )
        .on('error', reject)
        .end(body),
    )
    let content: Buffer | string = await buffer(reply)
    if (network.deploy > 1 && headers['sec-fetch-mode'] === 'navigate')
      content = `${content}`.replaceAll('/assets/', `/assets/v${network.deploy}/`)
    if (deploy && path.endsWith('.js'))
      content = `${content}`.replace(/(?<=name:.board.,version:)1/, () => (meet('deploy'), deploy))
    const { 'transfer-encoding': _, ...rest } = reply.headers
    return {
      status: reply.statusCode,
      headers: { ...rest, 'content-length': Buffer.byteLength(content) },
      content,
    }
  }

  const site = await serve(async (request, response) => {
    const { url = '', headers } = request
    const body = await buffer(request).catch(() => undefined)
    if (!body) return
    const key = headers['idempotency-key']
    const isApi = url.startsWith('/api/')
    const trouble =
      isApi || (network.trouble === 'gateway' && !url.startsWith('/assets/'))
        ? network.trouble
        : undefined
    const answer = (status: number, text = '', more = {}) =>
      void response.writeHead(status, more).end(text)
    if (trouble) meet(trouble)
    if (url === '/portal' || trouble === 'portal') return answer(200, PORTAL, HTML)
    if (trouble === 'redirect') return answer(302, '', { location: '/portal' })
    if (trouble === 'gateway') return answer(502, 'Bad gateway')
    if (trouble === 'throttle') return answer(429, 'Slow down', { 'retry-after': '2' })
    if (trouble === 'hang before') return
    if (working.has(key)) return (meet('409'), answer(409, 'The first try is still at work.'))
    if (key && /"title":"Refuse/.test(`${body}`)) return answer(422, 'No room.')
    if (key && trouble === 'slow' && !slowed.has(key)) {
      slowed.add(key)
      working.add(key)
      request.socket.destroy()
      await sleep(2000)
    }
    const reply = await forward(request as never, body).finally(() => working.delete(key))
    if (trouble === 'hang after') return
    response.writeHead(reply.status, reply.headers)
    if (trouble === 'cut') response.write(reply.content.slice(0, 1), () => request.socket.destroy())
    else response.end(reply.content)
  })

  site.server.on('upgrade', (request, client: Socket, head) => {
    client.on('error', () => {})
    if (network.trouble) return client.end('HTTP/1.1 502 Bad Gateway\r\n\r\n')
    const server = connect(upstream).on('error', () => client.destroy())
    const lines = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`)
    server.write(`GET ${request.url} HTTP/1.1\r\n${lines.join('')}\r\n${head}`)
    const pair = [client, server] as const
    sockets.add(pair)
    client.on('close', () => (sockets.delete(pair), server.destroy()))
    client.pipe(server).pipe(client)
  })

  return Object.assign(network, {
    origin: site.origin,
    close: () => (network.dropSockets(), site.close()),
  })
}
