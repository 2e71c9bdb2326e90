// Writes a `Response` to Node's server.
import { once } from 'node:events'
import { type ServerResponse, validateHeaderValue } from 'node:http'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { textOf } from '../server/text-response'
import { isDecoded, isFetched } from './coding'

/** They describe one connection (RFC 9110, section 7.6.1), and Node writes its own. */
const HOP_BY_HOP = ['keep-alive', 'proxy-connection', 'te', 'trailer', 'transfer-encoding']

function writeHead(
  response: Response,
  outgoing: ServerResponse,
  start?: Uint8Array,
  length?: number,
): void {
  const headers = new Map(response.headers)
  const isHttp1 = outgoing.req.httpVersionMajor === 1
  const unwanted = [...HOP_BY_HOP]
  // An app may ask for its own connection to be closed.
  if (isFetched(response) || !isHttp1)
    unwanted.push(
      'connection',
      ...(headers
        .get('connection')
        ?.toLowerCase()
        .match(/[\w-]+/g) ?? []),
    )
  if (isDecoded(response, start)) {
    unwanted.push('content-encoding', 'content-length', 'content-digest', 'accept-ranges')
    // A strong tag names the exact bytes.
    if (headers.get('etag')?.startsWith('"')) headers.set('etag', `W/${headers.get('etag')}`)
  }
  for (const name of unwanted) headers.delete(name)

  if (length !== undefined) headers.set('content-length', `${length}`)

  // All are checked first, so that a 500 has none of them.
  for (const [name, value] of response.headers) validateHeaderValue(name, value)
  for (const [name, value] of headers)
    outgoing.setHeader(name, name === 'set-cookie' ? response.headers.getSetCookie() : value)
  if (isHttp1 && response.statusText) outgoing.statusMessage = response.statusText
  // A wrong length would leave the client waiting, or spill into the next response.
  outgoing.strictContentLength = true
  outgoing.writeHead(response.status)
}

/** `gone` aborts when the client leaves. If this rejects before the head is written, none is set. */
export async function send(
  response: Response,
  outgoing: ServerResponse,
  gone: AbortSignal,
): Promise<void> {
  if (!response?.headers || response.type === 'error') {
    const given = response?.type === 'error' ? 'Response.error()' : String(response)
    throw new TypeError(`${outgoing.req.url} was answered with ${given}. Return a Response.`)
  }
  const text = textOf(response)
  if (text !== undefined && outgoing.req.method !== 'HEAD') {
    const bytes = Buffer.from(text)
    writeHead(response, outgoing, bytes, bytes.length)
    return void outgoing.end(bytes)
  }
  const reader = response.body?.getReader()
  const cancel = (): void => void reader?.cancel().catch(() => {})
  gone.addEventListener('abort', cancel)
  try {
    if (gone.aborted) return
    if (!reader || outgoing.req.method === 'HEAD') {
      writeHead(response, outgoing)
      return void outgoing.end()
    }
    const first = reader.read()
    const mayBeEncoded = response.headers.has('content-encoding') && !isDecoded(response, undefined)
    // A stream may stay silent for long, and its client waits for the head.
    const early = await (mayBeEncoded ? first : Promise.race([first, nextTurn()]))
    writeHead(response, outgoing, early?.value)
    if (!early) outgoing.flushHeaders()
    for (let chunk = await first; !chunk.done; chunk = await reader.read()) {
      if (!outgoing.write(chunk.value)) await once(outgoing, 'drain', { signal: gone })
    }
    if (!gone.aborted) outgoing.end()
  } finally {
    cancel()
  }
}
