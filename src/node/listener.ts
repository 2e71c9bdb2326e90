// Between Node's own server and the web's `Request` and `Response`.
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { bodyOf } from './body'
import { send } from './send'

/** The path and query of a target. A server must also take a whole URL (RFC 9112, section 3.2.2). */
function pathOf({ url = '/' }: IncomingMessage): string | undefined {
  if (url.startsWith('/')) return url
  const rest = /^https?:\/\/[^/?#]+(.*)$/i.exec(url)?.[1]
  return rest?.replace(/^\/?/, '/')
}

/** The options of `createListener`. */
export interface ListenerOptions {
  /**
   * The origin that visitors see, such as `https://example.com`, for each request's URL. By default
   * it is `http://localhost`, because anyone can write the `Host` header.
   */
  readonly origin?: string | undefined
}

const LOCAL = 'http://localhost'

export function originOf({ origin = LOCAL }: ListenerOptions): string {
  const url = URL.canParse(origin) ? new URL(origin) : undefined
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin
  throw new TypeError(
    `The origin is "${origin}". Give one such as https://example.com, with no path.`,
  )
}

export function requestOf(incoming: IncomingMessage, origin = LOCAL, more?: RequestInit): Request {
  const { method = 'GET', headers } = incoming
  return new Request(origin + (pathOf(incoming) ?? '/'), {
    method,
    // HTTP/2, which Vite uses for HTTPS, has pseudo-headers such as `:path`.
    headers: Object.entries(headers).flatMap(([name, values = []]) =>
      name.startsWith(':') ? [] : [values].flat().map((value): [string, string] => [name, value]),
    ),
    ...more,
  })
}

/** The status for a request that Node takes, and that a `Request` cannot describe. */
function ownStatus(incoming: IncomingMessage): number | undefined {
  const { method, url } = incoming
  if (method === 'TRACE' || method === 'TRACK') return 501
  if (method === 'OPTIONS' && url === '*') return 204
  return pathOf(incoming) ? undefined : 400
}

/** Answers one request. It rejects with the app's error, unless the client has left by then. */
export async function exchange(
  incoming: IncomingMessage,
  outgoing: ServerResponse,
  answer: (request: Request) => Response | Promise<Response>,
  origin?: string,
): Promise<void> {
  const status = ownStatus(incoming)
  if (status) return void outgoing.writeHead(status).end()
  const gone = new AbortController()
  const { signal } = gone
  const hasBody = incoming.method !== 'GET' && incoming.method !== 'HEAD'
  const body = hasBody && { body: bodyOf(incoming, outgoing), duplex: 'half' }
  const request = requestOf(incoming, origin, { signal, ...body })
  // The listener holds the request, because a Request that is collected stops following its signal.
  outgoing.once('close', () => outgoing.writableFinished || request.signal.aborted || gone.abort())
  try {
    await send(await answer(request), outgoing, signal)
  } catch (error) {
    if (!signal.aborted && !incoming.socket?.destroyed) throw error
  }
}

/**
 * Lets Node's own server answer with a function from `Request` to `Response`. Bodies are streamed.
 * An error is logged, and answered with an empty 500.
 *
 * @example
 * createServer(createListener((request) => respond(request, app, { document }))).listen(3000)
 */
export function createListener(
  answer: (request: Request) => Response | Promise<Response>,
  options: ListenerOptions = {},
): RequestListener {
  const origin = originOf(options)
  return (incoming, outgoing) =>
    exchange(incoming, outgoing, answer, origin).catch((error) => {
      console.error(error)
      if (outgoing.headersSent) outgoing.destroy()
      else outgoing.writeHead(500).end()
    })
}
