// Between Node's own server and the web's `Request` and `Response`.
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'

/** The origin is always `http://localhost`, because anyone can write the `Host` header. */
export function requestOf(incoming: IncomingMessage, signal: AbortSignal | null = null): Request {
  const { method = 'GET', url = '/', headers } = incoming
  return new Request(`http://localhost${url.startsWith('/') ? url : '/'}`, {
    method,
    // HTTP/2, which Vite uses for HTTPS, has pseudo-headers such as `:path`.
    headers: Object.entries(headers).flatMap(([name, values = []]) =>
      name.startsWith(':') ? [] : [values].flat().map((value): [string, string] => [name, value]),
    ),
    signal,
    ...(method !== 'GET' &&
      method !== 'HEAD' && { body: Readable.toWeb(incoming), duplex: 'half' }),
  } as RequestInit)
}

export async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  const { status, headers, body } = response
  for (const [name, value] of headers)
    outgoing.setHeader(name, name === 'set-cookie' ? headers.getSetCookie() : value)
  outgoing.writeHead(status)
  if (!body || outgoing.req.method === 'HEAD') {
    outgoing.end()
    return body?.cancel()
  }
  // An event stream may stay silent for long, and its client waits for the headers.
  if (headers.get('content-type')?.startsWith('text/event-stream')) outgoing.flushHeaders()
  await pipeline(Readable.fromWeb(body as never), outgoing)
}

/** Aborts when the client goes away before it has the whole response. */
export function signalOf(outgoing: ServerResponse): AbortSignal {
  const gone = new AbortController()
  outgoing.once('close', () => outgoing.writableFinished || gone.abort())
  return gone.signal
}

/** Node takes these methods, and a `Request` cannot have them. */
const UNSUPPORTED = ['TRACE', 'TRACK']

/**
 * Lets Node's own server answer with a function from `Request` to `Response`. Bodies are streamed.
 * An error is logged, and answered with an empty 500.
 *
 * @example
 * createServer(createListener((request) => respond(request, app, { document }))).listen(3000)
 */
export const createListener =
  (answer: (request: Request) => Response | Promise<Response>): RequestListener =>
  async (incoming, outgoing) => {
    if (UNSUPPORTED.includes(incoming.method!)) return void outgoing.writeHead(501).end()
    const signal = signalOf(outgoing)
    try {
      await send(await answer(requestOf(incoming, signal)), outgoing)
    } catch (error) {
      const hasLeft = outgoing.headersSent
        ? Object(error).code === 'ERR_STREAM_PREMATURE_CLOSE'
        : signal.aborted
      if (!hasLeft) console.error(error)
      if (outgoing.headersSent) outgoing.destroy()
      else outgoing.writeHead(500).end()
    }
  }
