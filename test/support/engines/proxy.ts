import { request as send } from 'node:http'
import { connect } from 'node:net'
import { pipeline } from 'node:stream'
import { json } from 'node:stream/consumers'
import { bundle } from '../bundle'
import { serve } from '../serve'

/** What the probe has told of, by kind. */
export type Reports = Record<'error' | 'warning' | 'start' | 'arrival', string[]>

const PROBE_TAG = '<script src="/__probe.js"></script>'
let probe: Promise<string> | undefined

/** After the doctype, or the page would be in quirks mode. */
const withProbe = (html: string) =>
  html.replace(/^.*?<head\b[^>]*>|^\s*<!doctype[^>]*>|^/is, `$&${PROBE_TAG}`)

/**
 * Stands between a page and its server, to do alike in every engine what WebDriver cannot: run
 * `probe.ts` before the page's scripts, hear of its errors, and hold requests back.
 */
export async function startProxy(target: URL, reports: Reports) {
  const script = await (probe ??= bundle(`import './test/support/engines/probe'`, {
    format: 'iife',
    ignoreAnnotations: true,
  }))
  const upstream = { host: target.hostname, port: Number(target.port) }
  const holds: { part: string; released: Promise<void> }[] = []
  const failures: string[] = []

  const site = await serve(async (request, response) => {
    const { url: path = '', method } = request
    if (path === '/__probe.js')
      return response
        .writeHead(200, { 'content-type': 'text/javascript; charset=utf-8' })
        .end(script)
    if (path === '/__report') {
      const [kind, text] = (await json(request).catch(() => [])) as string[]
      reports[kind]?.push(text)
      return response.end()
    }
    response.on('close', () => {
      const { statusCode, writableFinished } = response
      if (statusCode >= 400 || !writableFinished)
        failures.push(`${method} ${path}: ${writableFinished ? statusCode : 'cut'}`)
    })
    for (const { part, released } of holds) if (path.includes(part)) await released

    const headers = { ...request.headers, 'accept-encoding': 'identity' }
    const outgoing = send({ ...upstream, path, method, headers, agent: false }, (reply) => {
      let needsProbe = reply.headers['content-type']?.startsWith('text/html')
      if (needsProbe) delete reply.headers['content-length']
      response.writeHead(reply.statusCode!, reply.headers)
      async function* rewrite(chunks) {
        for await (const chunk of chunks) {
          // Latin-1 keeps every byte, even where a chunk ends inside a character.
          yield needsProbe ? Buffer.from(withProbe(chunk.toString('latin1')), 'latin1') : chunk
          needsProbe = false
        }
      }
      pipeline(reply, rewrite, response, () => {})
    })
    outgoing.on('error', () => response.destroy())
    response.on('close', () => outgoing.destroy())
    request.pipe(outgoing)
  })

  site.server.on('upgrade', ({ method, url, headers }, socket, head) => {
    const other = connect(upstream)
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`)
    other.write(`${method} ${url} HTTP/1.1\r\n${lines.join('')}\r\n`)
    other.write(head)
    pipeline(socket, other, socket, () => {})
  })

  function hold(part: string) {
    let release!: () => void
    holds.push({ part, released: new Promise((resolve) => (release = resolve)) })
    return release
  }

  return { origin: site.origin, close: site.close, hold, failures }
}
