import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import * as fc from 'fast-check'
import { explore } from 'ulmus/explore'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { readBaseline, writeBaseline } from '../../../src/testing/explore/baseline/file'
import { store } from './store'

const folder = mkdtempSync(join(tmpdir(), 'ulmus-baseline-'))
const baseline = join(folder, 'made', 'store.json')
const search = (changes: string[], options = {}): Promise<any> =>
  explore(
    { ...store(...changes), browser: { dom: false } },
    { baseline, seed: 2, stories: 1, ...options },
  ) as any
const messageOf = (...changes: string[]): Promise<string> =>
  search(changes).then(
    () => expect.unreachable(),
    ({ message }) => message,
  )
const accept = (value: string, ...changes: string[]) => {
  vi.stubEnv('ULMUS_ACCEPT', value)
  return search(changes, { stories: 10 }).finally(() => vi.unstubAllEnvs())
}
const quieten = () => void vi.spyOn(console, 'log').mockImplementation(() => {})
const text = () => readFileSync(baseline, 'utf8')
const storiesIn = (message: string) => message.match(/const app = .*(\n {2}await .*)*/g)!
const movesInFile = () => readBaseline(baseline)!.stories.map(({ moves }) => moves)
let recorded: string

beforeAll(async () => {
  quieten()
  // So few stories may not fill a basket by themselves.
  const fill = async (app) => {
    for (const item of ['Acorn', 'Acorn', 'Spade']) await app.click('button', `Add ${item}`)
    await app.click('link', 'Basket (3)')
  }
  await search([], { stories: 40, seed: 1, starts: [() => {}, fill] })
  recorded = text()
})
beforeEach(() => (quieten(), writeFileSync(baseline, recorded)))
afterEach(() => void vi.unstubAllEnvs())
afterAll(() => rmSync(folder, { recursive: true }))

test.each(['renamed link', 'renamed add', 'help button'])(
  'a wrong total is shown beside a %s, each with a short story',
  async (change) => {
    const message = await messageOf(change, 'wrong total')
    expect(message).toMatch(/\+ (Cart \(\)|Take one Acorn|Help) \[/)
    expect(message).toMatch(/ {4}Total\n {2}- \d+\n {2}\+ \d+/)
    expect(message).not.toContain('next step')
    const stories = storiesIn(message)
    expect(stories).toHaveLength(2)
    expect(stories[0]).not.toContain('await')
    expect(stories[1].match(/await/g)!.length).toBeLessThanOrEqual(6)
  },
)

test('a list in another order is one difference', async () => {
  const message = await messageOf('newest first')
  expect(message).toMatch(/order has changed:\n {2}- (Acorn|Spade).*\+ (Acorn|Spade)/s)
  expect(storiesIn(message).length).toBeLessThanOrEqual(2)
})

test('accepting a new button in the header changes one line, and no story', async () => {
  const before = movesInFile()
  expect((await accept('1', 'help button')).summary).toMatch(/with the same \d+ stories\./)
  const old = recorded.split('\n')
  expect(old.length).toBeGreaterThan(200)
  expect(
    text()
      .split('\n')
      .filter((line, at) => line !== old[at]),
  ).toHaveLength(1)
  expect(movesInFile()).toEqual(before)
  await search(['help button'])
})

test('accepting no change leaves the file as it is', async () => {
  await accept('1')
  expect(text()).toBe(recorded)
})

test('the stories follow a control that has a new name', async () => {
  const before = JSON.stringify(movesInFile())
  expect(before).toContain('"Order"')
  await accept('1', 'renamed order', 'renamed link')
  expect(JSON.stringify(movesInFile())).toBe(
    before.replaceAll('"Order"', '"Buy now"').replaceAll('"Basket', '"Cart'),
  )
})

test('a change after which no story sends a request is accepted only on purpose', async () => {
  await expect(accept('1', 'no ordering')).rejects.toThrow(
    'would no longer reach the request POST /api/orders.',
  )
  expect(text()).toBe(recorded)
  await accept('losses', 'no ordering')
  await search(['no ordering'])
})

test('a page that is now not found is no longer reached', async () => {
  await expect(accept('1', 'no about')).rejects.toThrow('would no longer reach the page /about.')
})

test('a request that has come into reach gets a story at the end', async () => {
  await accept('losses', 'no ordering')
  const before = movesInFile()
  vi.stubEnv('ULMUS_ACCEPT', '1')
  expect((await search([], { stories: 40 })).summary).toContain('and 1 more')
  expect(movesInFile().slice(0, -1)).toEqual(before)
  expect(text()).toContain('[sent POST /api/orders')
})

test('any pages are read as they were written', () => {
  const line = fc.oneof(fc.constantFrom('a', 'b', '-a', '+', ' b', ''), fc.string())
  const pages = fc.array(fc.array(line, { maxLength: 12 }), { minLength: 1 })
  fc.assert(
    fc.property(fc.array(pages, { minLength: 1, maxLength: 3 }), (all) => {
      const stories = all.map((seen) => ({
        seen,
        moves: seen.slice(1).map(() => ({ type: 'back' as const })),
      }))
      writeBaseline(baseline, { dom: false, stories })
      expect(readBaseline(baseline)).toEqual({ dom: false, stories })
    }),
    { seed: 1, numRuns: 300 },
  )
})

test('stories that a new question cuts short are made up for', async () => {
  const orders = () =>
    readBaseline(baseline)!.stories.filter(({ seen }) => `${seen}`.includes('[sent POST'))
  const before = orders().length
  vi.stubEnv('ULMUS_ACCEPT', '1')
  const { summary } = await search(['asks first'], { stories: 100 })
  expect(summary).toMatch(/\d+ of the old ones no longer reach all that they did/)
  expect(before).toBeGreaterThan(2)
  expect(orders().length).toBeGreaterThan(before / 2)
  expect(text()).toContain('Not ordered.')
})

test('a file that a merge has cut a line from is refused', async () => {
  writeFileSync(baseline, recorded.replace(/\n.*\n/, '\n'))
  await expect(search([])).rejects.toThrow(/cannot be read as a baseline.*(Step|An edit)/)
})
