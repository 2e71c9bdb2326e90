import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { compile } from 'svelte/compiler'
import { beforeAll, expect, test } from 'vitest'
import { compileScript, parse } from 'vue/compiler-sfc'
import { projectRoot, typeErrors } from './support/compile'
import { blocks } from './support/doc-blocks'

const pages = [
  'README.md',
  ...readdirSync(resolve(projectRoot, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
]
const read = (page) => readFileSync(resolve(projectRoot, page), 'utf8')

// Each ts or tsx block is a module. One that starts with `// name.ts` can be imported as './name'
// by the other blocks of its page. One that starts with `// src/` is a file of the app that
// `ulmus create` makes, and the tutorial's test compiles it there.
const modulesOf = (page) =>
  [...read(page).matchAll(/^```(tsx?)\n(?!\/\/ src\/)(.*?)^```$/gms)].map(
    ([, language, code], index) => [
      `${page}.blocks/${/^\/\/ ([\w.-]+\.tsx?)\n/.exec(code)?.[1] ?? `block-${index + 1}.${language}`}`,
      code,
    ],
  )

let errors: string[]
beforeAll(() => {
  errors = typeErrors(Object.fromEntries(pages.flatMap(modulesOf)))
})

test.each(pages)('the examples in %s compile', (page) => {
  expect(errors.filter((error) => error.startsWith(page))).toEqual([])
  expect(read(page)).not.toMatch(/^```(js|jsx|javascript|typescript)$/m)
})

const proseOf = (file) => readFileSync(file, 'utf8').replace(/^```.*?^```$/gms, '')
const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

test.each([...pages, 'CHANGELOG.md'])('the links in %s lead to files and headings', (page) => {
  const here = resolve(projectRoot, page)
  const links = [...proseOf(here).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
  const broken = links.filter(([, target, anchor]) => {
    const file = target ? resolve(dirname(here), target) : here
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))
  })
  expect(broken.map(([link]) => link)).toEqual([])
})

test('the Vue and Svelte examples compile', () => {
  const [[forVue], [forSvelte]] = ['vue', 'svelte'].map((kind) => blocks('docs/providers.md', kind))
  const { descriptor, errors } = parse(forVue)
  expect(errors).toEqual([])
  expect(compileScript(descriptor, { id: 'docs', inlineTemplate: true }).content).toContain(
    'useRead',
  )
  expect(compile(forSvelte, { runes: true }).warnings).toEqual([])
})
