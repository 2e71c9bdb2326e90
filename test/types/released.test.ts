import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { projectRoot, typeErrors } from '../support/compile'

test('the apps that were written against 0.2.0 still compile', () => {
  const sources = readdirSync(`${projectRoot}/test/released/0.2.0`, { recursive: true })
    .map((name) => `test/released/0.2.0/${name}`)
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => [path, readFileSync(`${projectRoot}/${path}`, 'utf8')])

  expect(sources).toHaveLength(26)
  expect(typeErrors(Object.fromEntries(sources))).toEqual([])
})
