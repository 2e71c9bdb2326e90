import { defineConfig } from 'tsup'
import { emitDeclarations } from './scripts/emit-declarations.js'
import { entries } from './scripts/entries.js'
import { explainPeers } from './scripts/explain-peers.js'

/** `require('mithril')` is the function itself, so the entries that stand in for it must be too. */
const callableDefault = {
  name: 'callable-default',
  renderChunk(code, { path }) {
    if (!/[\\/](compat|stream)\.cjs$/.test(path)) return
    return { code: `${code}\nmodule.exports = Object.assign(exports.default, exports)\n` }
  },
}

const byOutputName = (pathOf) =>
  Object.fromEntries(
    entries.map(({ name, file }) => [name.slice('ulmus/'.length) || 'index', pathOf(file)]),
  )

export default defineConfig([
  {
    entry: byOutputName((file) => file),
    format: ['esm', 'cjs'],
    // Entries share one copy of each module, in both formats: a vnode is known by its class.
    splitting: true,
    // Given source files, tsup would start a compiler for each folder. It only joins these.
    dts: { entry: byOutputName(emitDeclarations(entries.map(({ file }) => file))) },
    plugins: [callableDefault, explainPeers],
    target: 'es2022',
    platform: 'neutral',
    clean: ['!ulmus.min.js', '!cli.js'],
  },
  {
    entry: { 'ulmus.min': 'src/index.ts' },
    format: 'esm',
    target: 'es2022',
    platform: 'browser',
    minify: true,
    env: { NODE_ENV: 'production' },
  },
  {
    entry: { cli: 'cli/main.ts' },
    splitting: false,
    format: 'esm',
    target: 'node20',
    platform: 'node',
  },
])
