import type { Transport } from '../../src/program/world'
import { httpError } from './error'

/** The ready ways to read a reply. */
export type Format = 'json' | 'text' | 'blob'

export type Reader<Value> = (response: Response) => Value | PromiseLike<Value>

const parseJson = (text: string): unknown => (text.trim() ? JSON.parse(text) : null)

const readers: Record<Format, Reader<unknown>> = {
  json: async (response) => parseJson(await response.text()),
  text: (response) => response.text(),
  blob: (response) => response.blob(),
}

/** Sends the request and reads its reply, or throws an HttpError. `label` names the request. */
export async function exchange(
  request: Request,
  read: Format | Reader<unknown>,
  label: string,
  send: Transport['fetch'] = fetch,
): Promise<unknown> {
  const reader = typeof read === 'function' ? read : readers[read]
  if (!reader) throw new TypeError(`read is "${read}". Use json, text, blob or a function.`)

  let response: Response
  let bytes: ArrayBuffer
  // The body is received whole first, so that a dropped connection is never taken for a bad body.
  try {
    response = await send(request)
    bytes = await response.arrayBuffer()
  } catch (cause) {
    throw httpError(
      `${label} got no complete reply. Check the connection, the address and CORS.`,
      { kind: 'network' },
      cause,
    )
  }

  const { ok, status, statusText, headers } = response
  const text = (): string => new TextDecoder().decode(bytes)
  if (!ok) {
    let body: unknown = text()
    try {
      body = parseJson(body as string)
    } catch {
      // Proxies answer in HTML whatever was asked for.
    }
    throw httpError(`${label} was answered with status ${status}.`, {
      kind: 'status',
      status,
      body,
      headers: Object.fromEntries(headers),
    })
  }

  try {
    return await reader(
      new Response(bytes.byteLength ? bytes : null, { status, statusText, headers }),
    )
  } catch (cause) {
    const problem =
      read === 'json' ? "is not JSON. Check the address, or set read: 'text'" : 'could not be read'
    throw httpError(
      `The reply to ${label} (${headers.get('content-type') ?? 'no content type'}) ${problem}.`,
      { kind: 'body', body: text(), issues: [] },
      cause,
    )
  }
}
