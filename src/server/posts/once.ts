// Remembers the answers to recent posts, so that a double click or a reload is applied once.
import type { Post } from './admit'

/** How long an answer is kept, in milliseconds. */
const KEPT_FOR = 600_000
/** The most bytes of answers that are kept. The oldest go first. */
const MAX_BYTES = 32_000_000
/** About what an answer takes besides its body. */
const OVERHEAD = 1000

interface Answer extends ResponseInit {
  readonly body: ArrayBuffer | null
}

interface Entry {
  readonly time: number
  /** A digest of the credentials that it was posted with. */
  readonly user: string
  readonly answer: Promise<Answer>
  size: number
}

/** Oldest first. */
const entries = new Map<string, Entry>()
let total = 0

async function digestOf(parts: BlobPart[]): Promise<string> {
  const hash = await crypto.subtle.digest('SHA-256', await new Blob(parts).arrayBuffer())
  return String.fromCharCode(...new Uint8Array(hash))
}

/** The bytes of two equal multipart posts differ in their boundary, so it is the fields that count. */
function keyOf(url: string, { fields }: Post): Promise<string> {
  const sorted = [...fields].sort(([a], [b]) => (a < b ? -1 : 1))
  const outline = JSON.stringify([url, sorted], (_, value) =>
    value instanceof Blob ? [(value as File).name, value.size] : value,
  )
  const files = sorted.flatMap(([, posted]) => posted.filter((one) => typeof one !== 'string'))
  return digestOf([outline, ...files])
}

function evict(): void {
  for (const [key, { time, size }] of entries) {
    if (total <= MAX_BYTES && performance.now() - time < KEPT_FOR) return
    entries.delete(key)
    total -= size
  }
}

async function keep(response: Response): Promise<Answer> {
  const { status, statusText } = response
  const body = response.body && (await response.arrayBuffer())
  return { status, statusText, headers: [...response.headers], body }
}

/**
 * Answers a post with `work`, unless the same one has come before. A page is given again only for the
 * same credentials, and anyone else gets `otherwise`.
 */
export async function once(
  { url, headers }: Request,
  post: Post,
  work: () => Promise<Response>,
  otherwise: () => Response,
): Promise<Response> {
  const credentials = JSON.stringify([headers.get('cookie'), headers.get('authorization')])
  const [key, user] = await Promise.all([keyOf(url, post), digestOf([credentials])])
  evict()
  let entry = entries.get(key)
  if (!entry) {
    entry = { time: performance.now(), user, answer: work().then(keep), size: OVERHEAD }
    entries.set(key, entry)
    total += OVERHEAD
  }
  const { body, ...init } = await entry.answer
  if (entries.get(key) === entry) {
    const size = OVERHEAD + (body?.byteLength ?? 0)
    total += size - entry.size
    entry.size = size
  }
  return body && entry.user !== user ? otherwise() : new Response(body, init)
}
