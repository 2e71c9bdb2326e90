// Serves the files of a build.
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { Readable } from 'node:stream'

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

/** The first and last byte of a single range. Safari plays no media without these. */
function rangeOf(header: string | null, size: number): [number, number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? []
  if (!first && !last) return
  const start = first ? +first : Math.max(size - +last, 0)
  const end = Math.min(first && last ? +last : Infinity, size - 1)
  // A server may ignore a range, and send the whole file.
  return start <= end ? [start, end] : undefined
}

/** Answers for the file at `path` in the folder, if there is one. Those in `hashed` never change. */
export async function serveFile(
  request: Request,
  folder: string,
  path: string,
  hashed: ReadonlySet<string>,
): Promise<Response | undefined> {
  const name = nameOf(path)
  if (!name || (request.method !== 'GET' && request.method !== 'HEAD')) return
  const file = join(folder, name)
  const found = await stat(file).catch(() => undefined)
  if (!found?.isFile()) return

  const etag = `"${found.size}-${found.mtimeMs}"`
  const headers = new Headers({
    etag,
    'cache-control': hashed.has(name) ? 'public, max-age=31536000, immutable' : 'no-cache',
  })
  if (request.headers.get('if-none-match')?.includes(etag))
    return new Response(null, { status: 304, headers })

  const isSameFile = (request.headers.get('if-range') ?? etag) === etag
  const range = isSameFile ? rangeOf(request.headers.get('range'), found.size) : undefined
  const [start, end] = range ?? [0, found.size - 1]
  headers.set('content-type', TYPES[extname(name).toLowerCase()] ?? 'application/octet-stream')
  headers.set('x-content-type-options', 'nosniff')
  headers.set('accept-ranges', 'bytes')
  headers.set('content-length', String(end - start + 1))
  if (range) headers.set('content-range', `bytes ${start}-${end}/${found.size}`)
  const body = found.size ? Readable.toWeb(createReadStream(file, { start, end })) : null
  return new Response(body as BodyInit | null, { status: range ? 206 : 200, headers })
}
