import type { RequestListener } from 'node:http'
import { Readable } from 'node:stream'

/** Lets Node's own server answer with a function from `Request` to `Response`. */
export const listenerOf =
  (answer: (request: Request) => Response | Promise<Response>): RequestListener =>
  async (incoming, outgoing) => {
    const { method = 'GET', url = '/', headersDistinct } = incoming
    const gone = new AbortController()
    outgoing.once('close', () => outgoing.writableFinished || gone.abort())
    try {
      const request = new Request(`http://localhost${url.startsWith('/') ? url : '/'}`, {
        method,
        headers: Object.entries(headersDistinct).flatMap(([name, values = []]) =>
          values.map((value): [string, string] => [name, value]),
        ),
        signal: gone.signal,
        ...(!/^(GET|HEAD)$/.test(method) && { body: Readable.toWeb(incoming), duplex: 'half' }),
      } as RequestInit)
      const response = await answer(request)
      const body = Buffer.from(await response.arrayBuffer())
      outgoing.writeHead(response.status, [...response.headers].flat()).end(body)
    } catch (error) {
      if (!gone.signal.aborted) console.error(error)
      outgoing.writeHead(500).end()
    }
  }
