// Serves the files of a build.
import { createReadStream, type Stats, statSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { chooseCoding, type Compressed, EXTENSIONS, tagOf } from './compressed'
import { rangeOf, unmetStatus } from './conditions'

const TYPES: Readonly<Record<string, string>> = {
  '.avif': 'image/avif',
  '.css': 'text/css; charset=utf-8',
  '.csv': 'text/csv; charset=utf-8',
  '.gif': 'image/gif',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.map': 'application/json',
  '.mjs': 'text/javascript; charset=utf-8',
  '.mp3': 'audio/mpeg',
  '.mp4': 'video/mp4',
  '.ogg': 'audio/ogg',
  '.otf': 'font/otf',
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.txt': 'text/plain; charset=utf-8',
  '.vtt': 'text/vtt; charset=utf-8',
  '.wasm': 'application/wasm',
  '.wav': 'audio/wav',
  '.webm': 'video/webm',
  '.webmanifest': 'application/manifest+json',
  '.webp': 'image/webp',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
  '.xml': 'application/xml',
}

/** A leading dot covers `..` and hidden files. On Windows a backslash or a colon leads elsewhere. */
const isSafe = (segment: string): boolean =>
  segment === '.well-known' || /^[^./\\:][^/\\:]*$/.test(segment)

/** The name of a file in the folder, or nothing if the path could lead out of it. */
function nameOf(path: string): string | undefined {
  try {
    const segments = path.split('/').map(decodeURIComponent)
    return segments.every(isSafe) ? segments.join('/') : undefined
  } catch {
    return undefined
  }
}

/** Most requests are for pages, which are no files. The error of a failed `stat` would slow each. */
function statOf(file: string): Stats | undefined {
  try {
    const found = statSync(file, { throwIfNoEntry: false })
    return found?.isFile() ? found : undefined
  } catch {
    // The name is too long, or leads through a file.
    return undefined
  }
}

/** Reading a larger file for its tag would delay the first answer. */
const MAX_HASHED = 8 * 1024 * 1024

/** The file is opened by the first read, so a response that is dropped holds nothing. */
function contentOf(file: string, start: number, end: number): ReadableStream<Uint8Array> {
  let chunks: AsyncIterator<Uint8Array> | undefined
  return new ReadableStream(
    {
      async pull(controller) {
        chunks ??= createReadStream(file, { start, end })[Symbol.asyncIterator]()
        const { done, value } = await chunks.next()
        if (done) controller.close()
        else controller.enqueue(value)
      },
      cancel: async () => void (await chunks?.return?.()),
    },
    { highWaterMark: 0 },
  )
}

/** Gives the function that answers for a path in the folder, if it is a file. Those in `hashed` never change. */
export function serveFiles(
  folder: string,
  hashed: ReadonlySet<string>,
  compressed: ReadonlyMap<string, Compressed>,
): (request: Request, path: string) => Promise<Response | undefined> {
  const tags = new Map<string, { version: string; etag: string }>()

  /** It comes from the content, because a reproducible build gives every release the same dates. */
  async function etagOf(file: string, { size, mtimeMs, ctimeMs }: Stats): Promise<string> {
    const version = `${size}-${mtimeMs}-${ctimeMs}`
    const known = tags.get(file)
    if (known?.version === version) return known.etag
    const content = size > MAX_HASHED ? `${size}-${mtimeMs}` : await readFile(file)
    const etag = tagOf(content)
    tags.set(file, { version, etag })
    return etag
  }

  return async (request, path) => {
    const name = nameOf(path)
    if (!name || (request.method !== 'GET' && request.method !== 'HEAD')) return
    const own = join(folder, name)
    const found = statOf(own)
    if (!found) return

    const ownTag = await etagOf(own, found)
    const copies = compressed.get(name)
    // A player asks for ranges of the bytes that it decodes.
    const mayEncode = copies?.etag === ownTag && !request.headers.has('range')
    const coding = mayEncode && chooseCoding(request.headers.get('accept-encoding'), copies.codings)
    const copy = coding && statOf(own + EXTENSIONS[coding])
    const file = copy ? own + EXTENSIONS[coding] : own
    const { size } = copy || found
    const etag = copy ? `${ownTag.slice(0, -1)}-${coding}"` : ownTag
    const modified = Math.floor(Math.min(found.mtimeMs, Date.now()) / 1000) * 1000
    const headers = new Headers({
      etag,
      'cache-control': hashed.has(name) ? 'public, max-age=31536000, immutable' : 'no-cache',
      ...(copies && { vary: 'Accept-Encoding' }),
    })
    const unmet = unmetStatus(request.headers, { etag, modified })
    if (unmet) return new Response(null, { status: unmet, headers: unmet === 304 ? headers : {} })

    const range = rangeOf(request, { etag, modified }, size)
    if (range === 'unsatisfiable')
      return new Response(null, { status: 416, headers: { 'content-range': `bytes */${size}` } })
    const [start, end] = range === 'whole' ? [0, size - 1] : range
    headers.set('last-modified', new Date(modified).toUTCString())
    headers.set('content-type', TYPES[extname(name).toLowerCase()] ?? 'application/octet-stream')
    headers.set('x-content-type-options', 'nosniff')
    if (copy) headers.set('content-encoding', coding)
    else headers.set('accept-ranges', 'bytes')
    headers.set('content-length', String(end - start + 1))
    if (range !== 'whole') headers.set('content-range', `bytes ${start}-${end}/${size}`)
    const body = size ? contentOf(file, start, end) : null
    return new Response(body, { status: range === 'whole' ? 200 : 206, headers })
  }
}
