import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { projectRoot, typeErrors } from '../support/compile'

test.each([
  ['0.2.0', 26],
  ['0.3.0', 43],
])('the apps that were written against %s still compile', (release, count) => {
  const sources = readdirSync(`${projectRoot}/test/released/${release}`, { recursive: true })
    .map((name) => `test/released/${release}/${name}`)
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => [path, readFileSync(`${projectRoot}/${path}`, 'utf8')])

  expect(sources).toHaveLength(count)
  expect(typeErrors(Object.fromEntries(sources))).toEqual([])
})
