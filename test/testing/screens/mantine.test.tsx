// @vitest-environment jsdom
/** @jsxImportSource react */
import { Autocomplete, MantineProvider, MultiSelect, Select, Textarea } from '@mantine/core'
import { mkdtempSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { reactScreen } from 'ulmus/testing/react'
import { expect, test } from 'vitest'
import { Notebook } from './notebook'
import { notes, textsOf } from './notes'

const programOf = (isBuggy?: boolean) => ({
  ...notes,
  screen: reactScreen((store) => <Notebook store={store} isBuggy={isBuggy} />),
})

test('a menu opens a modal, whose select is used while the page behind it is not', async () => {
  const app = testProgram(programOf())
  await app.click('button', 'Actions')
  await app.click('menuitem', 'New note')
  await expect(app.click('button', 'Actions')).rejects.toThrow('A modal dialog is open.')
  await expect(app.click('option', 'Oak')).rejects.toThrow('Expected an enabled option')
  await app.click('combobox', 'Tree')
  await app.click('option', 'Oak')
  expect(app.page.focused?.attrs.value).toBe('Oak')
  await app.click('button', 'Save')
  await app.settle()
  expect(textsOf(app, 'li')).toEqual(['Elm', 'Oak'])
  expect(app.page.find('[role=dialog]')).toEqual([])

  await app.click('button', 'Actions')
  await app.click('menuitem', 'New note')
  await app.press(null, 'Escape')
  expect(app.page.find('[role=dialog]')).toEqual([])
})

test('comboboxes take typed text and keys', async () => {
  const chosen: unknown[] = []
  const data = ['Ash', 'Oak', 'Olive']
  const screen = reactScreen(() => (
    <MantineProvider>
      <Select searchable label="One" data={data} onChange={(value) => chosen.push(value)} />
      <MultiSelect label="Many" data={data} onChange={(value) => chosen.push(value)} />
      <Autocomplete label="Any" data={data} onOptionSubmit={(value) => chosen.push(value)} />
      <Textarea autosize label="Text" onChange={({ target }) => chosen.push(target.value)} />
    </MantineProvider>
  ))
  const app = testProgram({ ...notes, screen })
  await app.type('One', 'ol')
  await app.click('option', 'Olive')
  await app.click('combobox', 'Many')
  await app.click('option', 'Ash')
  await app.type('Any', 'o')
  await app.press(null, 'ArrowDown')
  await app.press(null, 'Enter')
  await app.type('Text', 'Elm')
  expect(chosen).toEqual(['Olive', ['Ash'], 'Oak', 'Elm'])
})

test("the runner's window is as it was after a step", async () => {
  const read = () => [
    document.body,
    location.href,
    HTMLElement.prototype.focus,
    document.body.clientWidth,
    setTimeout,
    Math.random,
    history,
    globalThis.matchMedia,
  ]
  const before = read()
  await testProgram({ ...programOf(), browser: { url: '/notes' } }).click('button', 'Actions')
  read().forEach((value, index) => expect(value).toBe(before[index]))
})

test(
  'explore goes through the menu, the modal and the select',
  { tags: 'long', timeout: 300_000 },
  async () => {
    const search = explore(programOf(true), {
      seed: 1,
      stories: 40,
      steps: 10,
      checks: 'all',
      without: ['silence'],
    })
    // Each step may be a click or a key.
    await expect(search).rejects.toThrow(
      /after 5 steps.*No trees[^]*'Actions'.*\n.*'New note'.*\n.*'Tree'.*\n.*\n.*'Save'/,
    )
  },
)

test('an open menu or modal is no false alarm', { tags: 'long' }, async () => {
  const { summary } = await explore(programOf(), {
    seed: 1,
    stories: 10,
    steps: 10,
    checks: 'all',
    without: ['silence'],
  })
  expect(summary).toContain('found nothing')
})

test('one seed records one baseline', { tags: 'long' }, async () => {
  const folder = mkdtempSync(`${tmpdir()}/ulmus-screen-`)
  const record = async (name: string) => {
    await explore(programOf(), { seed: 1, stories: 3, steps: 6, baseline: `${folder}/${name}` })
    return readFileSync(`${folder}/${name}`, 'utf8')
  }
  const first = await record('a')
  expect(first).toContain('A note')
  expect(first).not.toContain('[varies]')
  expect(await record('b')).toBe(first)
  await record('a')
})
