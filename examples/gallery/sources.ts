/// <reference types="vite/client" />
import type { Example } from './catalog'

const found = import.meta.glob<string>('../*/**/*.{ts,tsx,js,html,css,vue,svelte}', {
  query: '?raw',
  import: 'default',
})

/** By their path in examples/. Vite writes "./" for this folder, and "../name/" for the others. */
const loaders = new Map(
  Object.entries(found).map(([path, load]) => [
    path.replace(/^\.\//, 'gallery/').replace(/^\.\.\//, ''),
    load,
  ]),
)

/** The files in an example's folder, its leading ones first. */
export function filesOf({ name, leading }: Example): string[] {
  const all = [...loaders.keys()]
    .filter((path) => path.startsWith(`${name}/`))
    .map((path) => path.slice(name.length + 1))
  return [...new Set([...leading, ...all])]
}

export const loadSource = (path: string): Promise<string> => loaders.get(path)!()
