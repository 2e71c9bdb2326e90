// Decides whether a post is taken at all, and reads its body.
import { wait } from '../../program/timer'
import { readStamp, type Stamp, STAMP } from './stamp'

/** How `respond` takes the posts of forms. */
export interface PostOptions {
  /** The most bytes in a post's body: 1,000,000 by default. */
  readonly limit?: number
  /** How many milliseconds a post's checks and writes may take: 10,000 by default. */
  readonly deadline?: number
}

/** What was posted, by name. */
export type Fields = ReadonlyMap<string, readonly (string | File)[]>

export interface Post {
  readonly stamp: Stamp
  readonly fields: Fields
}

/** A body that brings nothing for this many milliseconds is given up. */
const PATIENCE = 30_000

export function settingsOf(posts: true | PostOptions): Required<PostOptions> {
  const { limit = 1_000_000, deadline = 10_000 } = posts === true ? {} : posts
  if (!(limit >= 1)) throw new RangeError(`posts.limit is ${limit}. Give bytes, from 1.`)
  if (!(deadline >= 0))
    throw new RangeError(`posts.deadline is ${deadline}. Give milliseconds, from 0.`)
  return { limit, deadline }
}

const refusal = (status: number, text: string): Response =>
  new Response(text, {
    status,
    headers: { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' },
  })

/**
 * No page can set either header. `Sec-Fetch-Site` goes first, since `Origin` is `null` under the
 * referrer policy `no-referrer`, but browsers send it only to HTTPS and to localhost. Its `none` is
 * the user's own act, such as a reload.
 */
function isFromOwnOrigin({ headers, url }: Request): boolean {
  const site = headers.get('sec-fetch-site')
  if (site !== null) return site === 'same-origin' || site === 'none'
  return headers.get('origin') === new URL(url).origin
}

async function bytesOf({ body, headers }: Request, limit: number): Promise<Blob | Response> {
  const tooLarge = (): Response => refusal(413, `The form is over the limit of ${limit} bytes.`)
  if (Number(headers.get('content-length')) > limit) return tooLarge()
  if (!body) return new Blob()
  const reader = body.getReader()
  const chunks: BlobPart[] = []
  let isStalled = false
  const cancel = (): void => void reader.cancel().catch(() => {})
  for (let size = 0; ;) {
    const stopWaiting = wait(PATIENCE, () => ((isStalled = true), cancel()))
    const { done, value } = await reader.read().finally(stopWaiting)
    if (isStalled) return refusal(408, 'The rest of the form did not arrive.')
    if (done) return new Blob(chunks)
    if ((size += value.byteLength) > limit) return (cancel(), tooLarge())
    chunks.push(value)
  }
}

async function fieldsIn(bytes: Blob, type: string): Promise<Fields> {
  const entries = /^multipart/i.test(type)
    ? await new Response(bytes, { headers: { 'content-type': type } }).formData()
    : new URLSearchParams(await bytes.text())
  const fields = new Map<string, (string | File)[]>()
  entries.forEach((sent: string | File, name: string) => {
    // A browser sends each line break as CRLF, and gives it to a script as LF.
    const value = typeof sent === 'string' ? sent.replaceAll('\r\n', '\n') : sent
    if (!fields.get(name)?.push(value)) fields.set(name, [value])
  })
  return fields
}

/** The post in a request, or the answer that refuses it. */
export async function admit(request: Request, limit: number): Promise<Post | Response> {
  if (!isFromOwnOrigin(request))
    return refusal(
      403,
      `The form was not posted from ${new URL(request.url).origin}. If that is not this site's public origin, the server needs it in ORIGIN, or in the option origin.`,
    )
  const type = request.headers.get('content-type') ?? ''
  if (!/^(application\/x-www-form-urlencoded|multipart\/form-data)\s*(;|$)/i.test(type))
    return refusal(415, 'Post a form as application/x-www-form-urlencoded or multipart/form-data.')
  const bytes = await bytesOf(request, limit)
  if (bytes instanceof Response) return bytes
  const fields = await fieldsIn(bytes, type).catch(() => undefined)
  if (!fields) return refusal(400, 'The body is not a whole multipart form.')
  const stamp = readStamp(fields.get(STAMP)?.[0])
  if (stamp) return { stamp, fields }
  return refusal(
    400,
    'This form cannot be sent before its page has loaded. Go back, and try again.',
  )
}
