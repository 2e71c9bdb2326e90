import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { m } from 'ulmus'
import { explore } from 'ulmus/explore'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { readBaseline } from '../../../src/testing/explore/baseline/file'
import { shelf } from './shelf'

const folder = mkdtempSync(join(tmpdir(), 'ulmus-baseline-'))
const baseline = join(folder, 'shelf.json')
const search = (program, options = {}): Promise<any> =>
  explore(program, { baseline, seed: 1, stories: 1, ...options }) as any
const quieten = () => void vi.spyOn(console, 'log').mockImplementation(() => {})
let recorded: string

beforeAll(async () => {
  quieten()
  const { summary } = await search(shelf(), { stories: 40 })
  expect(summary).toContain('It has written the baseline')
  recorded = readFileSync(baseline, 'utf8')
})
beforeEach(() => (quieten(), writeFileSync(baseline, recorded)))
afterEach(() => void vi.unstubAllEnvs())
afterAll(() => rmSync(folder, { recursive: true }))

test('an app with its functions renamed and its state moved is the same app', async () => {
  const { init, update, subscriptions, draw, ...rest } = shelf()
  const boxed = ([inner, effect]) => [{ inner }, effect]
  const moved = {
    browser: rest.browser,
    server: rest.server,
    init: () => boxed(init()),
    update: ({ inner }, action) => boxed(update(inner, action)),
    subscriptions: ({ inner }) => subscriptions(inner),
    view: ({ inner, dispatch }) => draw(inner, dispatch),
  }
  expect((await search(moved)).summary).toMatch(/does what \S+ has recorded, in \d+ stories/)
  expect(recorded).not.toMatch(/postBook|putBook/)
  expect(readFileSync(baseline, 'utf8')).toBe(recorded)
})

test('a changed page is shown by the shortest story, with the difference', async () => {
  await expect(search(shelf('broken link'))).rejects.toThrow(
    /differs from its baseline after 1 step .*- Edit \[link to \/books\/1\]\n {2}\+ Edit \[link to \/book\/1\]/s,
  )
})

test('a changed request is shown, though no page differs', async () => {
  await expect(search(shelf('other note'))).rejects.toThrow(
    /- \[sent POST.*"New".*\+ \[sent POST.*"Used"/s,
  )
})

test('what merely follows from a wrong link gets no story of its own', async () => {
  const { message } = await search(shelf('broken link')).catch((error) => error)
  expect(message.match(/testProgram/g).length).toBeLessThanOrEqual(3)
  expect(message).toContain('+ Not found')
})

test('one flag accepts the change', async () => {
  vi.stubEnv('ULMUS_ACCEPT', '1')
  await search(shelf('other note'), { stories: 5 })
  vi.unstubAllEnvs()
  await search(shelf('other note'))
  await expect(search(shelf())).rejects.toThrow('differs from its baseline')
})

test('the stories fill in a field that a form has gained, and send what they sent', async () => {
  const posts = () =>
    readBaseline(baseline)!.stories.map(({ seen }) => `${seen}`.split('[sent POST').length)
  const before = posts()
  vi.stubEnv('ULMUS_ACCEPT', '1')
  await search(shelf('new field'))
  expect(posts()).toEqual(before)
  expect(readFileSync(baseline, 'utf8')).toContain('"Author":"Elm1"')
})

test('a file that git or an editor has saved in its own way still opens', async () => {
  writeFileSync(baseline, `\uFEFF${recorded.replaceAll('\n', '\r\n')}`)
  expect((await search(shelf())).summary).toContain('has recorded')
})

test('a damaged file is named, and left as it is', async () => {
  writeFileSync(baseline, '<<<<<<< HEAD')
  await expect(search(shelf())).rejects.toThrow(/shelf.json cannot be read as a baseline/)
  expect(readFileSync(baseline, 'utf8')).toBe('<<<<<<< HEAD')
})

test.for([{}, { dom: true }])(
  'a modal dialog is replayed as it was recorded, with browser: %j',
  { tags: 'long' },
  async (browser) => {
    const dialog = (dispatch) =>
      m(
        'dialog',
        { oncreate: ({ dom }: any) => dom.showModal(), onclose: () => dispatch(false) },
        'Sure?',
      )
    const program = {
      init: () => [{ isOpen: false }, []],
      update: (_, isOpen) => [{ isOpen }, []],
      view: ({ isOpen, dispatch }) => [
        m('button', { onclick: () => dispatch(true) }, 'Ask'),
        isOpen && dialog(dispatch),
      ],
      browser,
    }
    rmSync(baseline)
    await search(program, { stories: 5, steps: 6 })
    expect(readFileSync(baseline, 'utf8')).toContain('Escape')
    expect((await search(program)).summary).toContain('has recorded')
  },
)

test('a story of 0.3 that clicked inside a closed details opens it first', async () => {
  const program = (step: number) => ({
    init: () => [{ count: 0 }, []],
    update: ({ count }) => [{ count: count + step }, []],
    view: ({ count, dispatch }) => [
      m('p', `Count ${count}`),
      m('details', m('summary', 'More'), m('button', { onclick: () => dispatch(1) }, 'Up')),
    ],
    browser: { dom: false },
  })
  const up = { type: 'click', on: { kind: 'click', name: 'Up', index: 0, role: 'button' } }
  const story = [
    [null, '[app at undefined: ]', 'Count 0', 'More', 'Up [button]'],
    [up, [0, 1], 'Count 1', [2, 2]],
  ]
  const file = { format: 'ulmus-baseline', version: 1, dom: false, stories: [story] }
  writeFileSync(baseline, JSON.stringify(file))
  expect((await search(program(1))).summary).toContain('has recorded')
  await expect(search(program(2))).rejects.toThrow(/- Count 1\n {2}\+ Count 2.*'More'.*'Up'/s)
})

test('two numbers of one row are two differences', async () => {
  const program = (...numbers: number[]) => ({
    init: () => [{}, []],
    update: (state) => [state, []],
    view: () => m('tr', [m('td', 'Elm'), ...numbers.map((number) => m('td', number))]),
    browser: { dom: false },
  })
  rmSync(baseline)
  await search(program(3, 6))
  await expect(search(program(4, 7))).rejects.toThrow(/\+ 4\n.*\+ 7\n/s)
})
