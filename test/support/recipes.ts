import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, describe } from 'vitest'

// Under jsdom, Vite rewrites the `new URL` by which root.ts finds the project.
const root = join(import.meta.dirname, '../..')
const docs = join(root, 'docs')
const pages = [
  ...readdirSync(join(docs, 'recipes')).map((name) => `recipes/${name}`),
  'parts.md',
  'adopting.md',
]

/** Each block of a recipe is a file, which its first line names. */
const filesOf = (page: string) =>
  Array.from(
    readFileSync(join(docs, page), 'utf8').matchAll(/^```tsx?\n\/\/ (\S+)\n(.*?)^```$/gms),
    ([, name, code]) => ({ name, code }),
  )

/** Runs the test that ends each recipe, if it asks for this environment. */
export function runRecipes(environment: 'node' | 'jsdom') {
  // Inside the project, so that the files find its packages.
  mkdirSync(join(root, '.scratch'), { recursive: true })
  const scratch = mkdtempSync(join(root, '.scratch/recipes-'))
  afterAll(() => rmSync(scratch, { recursive: true, force: true }))

  for (const page of pages) {
    const files = filesOf(page)
    const test = files.find(({ name }) => name.includes('.test.'))
    if (!test) throw new Error(`The recipe ${page} has no test.`)
    if ((/-environment (\w+)/.exec(test.code)?.[1] ?? 'node') !== environment) continue

    const folder = join(scratch, page)
    mkdirSync(folder, { recursive: true })
    for (const { name, code } of files) writeFileSync(join(folder, name), code)
    describe(page, async () => {
      await import(join(folder, test.name))
    })
  }
}
