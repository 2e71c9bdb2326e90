import { httpError } from './error'
import type { Received } from './transfer'

/** The ready ways to read a reply. */
export type Format = 'json' | 'text' | 'blob'

export type Reader<Value> = (response: Response) => Value | PromiseLike<Value>

const parseJson = (text: string): unknown => (text.trim() ? JSON.parse(text) : null)

function decoderFor([first, second, third]: Uint8Array, type: string | null): TextDecoder {
  if (first === 0xef && second === 0xbb && third === 0xbf) return new TextDecoder()
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le')
  if (first === 0xfe && second === 0xff) return new TextDecoder('utf-16be')
  const parameters = (type ?? '').matchAll(/;\s*([^;=]+)=(?:"((?:\\.|[^"\\])*)"|([^;,]*))/g)
  const charset = [...parameters].find(([, name]) => name.toLowerCase() === 'charset')
  try {
    return new TextDecoder(charset?.[2] ?? charset?.[3])
  } catch {
    return new TextDecoder()
  }
}

/** Decodes by the byte-order mark, or else by a known charset, or else as UTF-8. */
function textOf([{ headers }, bytes]: Received): string {
  const decoder = decoderFor(bytes, headers.get('content-type'))
  // Unless it streams, Node 20 reads windows-1252 as Latin-1, and loses the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode()
}

const readers: Record<Format, (received: Received) => unknown> = {
  json: (received) => parseJson(textOf(received)),
  text: textOf,
  blob: ([response]) => response.blob(),
}

/** Sends the request and reads its reply, or throws an HttpError. `label` names the request. */
export async function exchange(
  send: () => Promise<Received>,
  {
    read,
    redirect,
    check,
  }: {
    read: Format | Reader<unknown>
    redirect: RequestRedirect | undefined
    /** May refuse the reply, by throwing, before its status is looked at. */
    check: (received: Received) => void
  },
  label: string,
): Promise<unknown> {
  const reader =
    typeof read === 'function' ? ([response]: Received) => read(response) : readers[read]
  if (!reader) throw new TypeError(`read is "${read}". Use json, text, blob or a function.`)

  let received: Received
  // The body is received whole first, so that a dropped connection is never taken for a bad body.
  try {
    received = await send()
  } catch (cause) {
    throw httpError(
      `${label} got no complete reply. Check the connection, the address and CORS.`,
      { kind: 'network' },
      cause,
    )
  }

  check(received)
  const [{ ok, status, type, headers }] = received
  const text = (): string => textOf(received)
  const isOpaque = type === 'opaque' || type === 'opaqueredirect'
  // Outside a browser, a redirect that is not followed comes as it is.
  const isAskedFor =
    isOpaque || (redirect === 'manual' && [301, 302, 303, 307, 308].includes(status))
  if (!ok && !(isAskedFor && typeof read === 'function')) {
    let body: unknown = text()
    try {
      body = parseJson(body as string)
    } catch {
      // Proxies answer in HTML whatever was asked for.
    }
    const advice = isOpaque ? ' The reply is opaque: give read a function.' : ''
    throw httpError(`${label} was answered with status ${status}.${advice}`, {
      kind: 'status',
      status,
      body,
      headers: Object.fromEntries(headers),
    })
  }

  try {
    return await reader(received)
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
