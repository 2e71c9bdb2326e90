// Writes a Brotli and a gzip copy beside each file of a build that they make smaller.
import { readdir, readFile, writeFile } from 'node:fs/promises'
import { join, sep } from 'node:path'
import { promisify } from 'node:util'
import { brotliCompress, gzip } from 'node:zlib'
import { type Coding, type Compressed, EXTENSIONS, tagOf } from '../../src/node/compressed'

/** The other types are compressed already. */
const COMPRESSIBLE = /\.(css|csv|html|ico|m?js|json|map|otf|svg|ttf|txt|vtt|wasm|webmanifest|xml)$/i
/** Brotli at its best takes about a second for each megabyte. */
const MAX_SIZE = 8 * 1024 * 1024

const ENCODERS: Readonly<Record<Coding, (content: Buffer) => Promise<Buffer>>> = {
  br: promisify(brotliCompress),
  gzip: (content) => promisify(gzip)(content, { level: 9 }),
}

export async function compressFolder(folder: string): Promise<Record<string, Compressed>> {
  const paths = await readdir(folder, { recursive: true })
  const all: Record<string, Compressed> = {}
  for (const path of paths.sort()) {
    const name = path.replaceAll(sep, '/')
    if (!COMPRESSIBLE.test(name) || name.startsWith('.vite/')) continue
    // A folder may have such a name too.
    const content = await readFile(join(folder, path)).catch(() => undefined)
    if (!content || content.length > MAX_SIZE) continue
    const codings: Coding[] = []
    for (const coding of ['br', 'gzip'] as const) {
      const copy = path + EXTENSIONS[coding]
      // A file of the app's own is never replaced.
      if (paths.includes(copy)) continue
      const encoded = await ENCODERS[coding](content)
      if (encoded.length >= content.length) continue
      await writeFile(join(folder, copy), encoded)
      codings.push(coding)
    }
    if (codings.length) all[name] = { etag: tagOf(content), codings }
  }
  return all
}
