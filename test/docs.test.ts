import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { projectRoot, typeErrors } from './support/compile'

const pages = [
  'README.md',
  ...readdirSync(resolve(projectRoot, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
]
const read = (page) => readFileSync(resolve(projectRoot, page), 'utf8')

// Each ts or tsx block is a module. One that starts with `// name.ts` can be imported as './name'
// by the other blocks of its page.
const modulesOf = (page) =>
  [...read(page).matchAll(/^```(tsx?)\n(.*?)^```$/gms)].map(([, language, code], index) => [
    `${page}.blocks/${/^\/\/ ([\w.-]+\.tsx?)\n/.exec(code)?.[1] ?? `block-${index + 1}.${language}`}`,
    code,
  ])

let errors: string[]
beforeAll(() => {
  errors = typeErrors(Object.fromEntries(pages.flatMap(modulesOf)))
})

test.each(pages)('the examples in %s compile', (page) => {
  expect(errors.filter((error) => error.startsWith(page))).toEqual([])
  expect(read(page)).not.toMatch(/^```(js|jsx|javascript|typescript)$/m)
})

test.each(pages)('the links in %s lead to files', (page) => {
  const prose = read(page).replace(/^```.*?^```$/gms, '')
  const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target)
  expect(
    targets.filter((target) => !existsSync(resolve(projectRoot, dirname(page), target))),
  ).toEqual([])
})
