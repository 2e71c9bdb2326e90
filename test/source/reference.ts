import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { referenceOf } from '../../scripts/reference.js'
import { projectRoot } from '../support/root'
import { program } from './program'

const folder = join(projectRoot, 'docs/reference')
const pages = await referenceOf(program, folder)

test.each(pages)('docs/reference/%s says what the doc comments say', async (name, text) => {
  await expect(text).toMatchFileSnapshot(join(folder, name))
})

test('the reference has no page for an entry that is gone', () => {
  const names = pages.map(([name]) => name)
  expect(readdirSync(folder).filter((name) => !names.includes(name))).toEqual([])
})
