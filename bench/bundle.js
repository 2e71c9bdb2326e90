import { basename } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

/** A production bundle of a module's text. Imports are relative to this folder. */
export const bundle = async (contents, options) =>
  (await built(contents, options)).outputFiles[0].text

function built(contents, options) {
  return build({
    stdin: { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    tsconfig: fileURLToPath(new URL('../tsconfig.json', import.meta.url)),
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    ...options,
  })
}

export const bundleFile = (path, options) =>
  bundle('', {
    stdin: undefined,
    entryPoints: [fileURLToPath(new URL(path, import.meta.url))],
    ...options,
  })

export const gzippedSize = (text) => gzipSync(text, { level: 9 }).length

/** The gzipped size of the files that load with a module, without those that it imports lazily. */
export async function firstLoadSize(contents) {
  const { outputFiles, metafile } = await built(contents, {
    splitting: true,
    outdir: 'out',
    metafile: true,
  })
  const files = new Set(['out/stdin.js'])
  for (const file of files)
    for (const { path, kind } of metafile.outputs[file].imports)
      if (kind !== 'dynamic-import') files.add(path)
  const textOf = (file) => outputFiles.find(({ path }) => basename(path) === basename(file)).text
  return [...files].reduce((sum, file) => sum + gzippedSize(textOf(file)), 0)
}

/** Bundles a module's text and imports it into this process. */
export async function importBundled(contents) {
  const code = await bundle(contents, { platform: 'node' })
  return import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`)
}
