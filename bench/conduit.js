import { readdirSync, readFileSync } from 'node:fs'
import { buildApp } from '../examples/conduit/server/build.js'
import { gzippedSize } from './bundle.js'
import { printTable } from './statistics.js'

const folder = new URL('../examples/conduit/', import.meta.url)

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)

const linesOf = (name) => readFileSync(new URL(name, folder), 'utf8').match(/^.*\S.*$/gm).length

/** A script, and those that it imports before it runs. */
function withImports(files, path, found = new Set()) {
  if (found.has(path)) return found
  found.add(path)
  for (const [, next] of files.get(path).matchAll(/(?:from|import)"\.(\/[^"]+)"/g))
    withImports(files, next, found)
  return found
}

export async function run() {
  const sources = readdirSync(folder, { recursive: true }).filter(
    (name) => name.endsWith('.ts') && !/^(server|test)\b/.test(name),
  )
  const files = await buildApp()
  const sizeOf = (paths) =>
    (sum([...paths].map((path) => gzippedSize(files.get(path)))) / 1000).toFixed(1)
  printTable('Conduit, less its API server, tests and CSS', [
    ['', 'figure'],
    ['non-blank lines', sum(sources.map(linesOf))],
    ['of them, the root program', linesOf('program.ts')],
    ['kB of script at the start, gzipped', sizeOf(withImports(files, '/main.js'))],
    ['kB with the lazy pages', sizeOf([...files.keys()].filter((path) => path.endsWith('.js')))],
  ])
}
