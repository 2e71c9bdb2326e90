import { mkdtempSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { beforeEach, expect, test, vi } from 'vitest'
import { jotter, load, save } from './jotter'

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}))

const long = { tags: 'long' }

const search = (bug: string, options = {}): Promise<any> =>
  explore(jotter(bug), {
    checks: 'all',
    conditions: 'all',
    eventually: ({ waiting }: any) => !waiting,
    seed: 1,
    stories: 100,
    ...options,
  } as any) as any

const BUGS = [
  ['portal', /silence check.*took that for a success.*as: 'portal'/s],
  ['hang', /A request has no deadline.*Give the request a timeout.*as: 'hang'/s],
  ['rate limit', /repeat check.*sends it again after 1000 ms.*as: 'rate limit'/s],
  ['expired session', /silence check.*as: 'expired session'/s],
  ['silent connection', /reload check.*only a heartbeat.*disconnect\(\{ silently: true \}\)/s],
  ['cleared storage', /eventually check.*clearStorage\(\)/s],
] as const

test.for(BUGS)(
  'the bug that "%s" brings out is found with it alone',
  long,
  async ([bug, report]) => {
    await expect(search(bug, { conditions: [bug] })).rejects.toThrow(report)
    await search(bug, { conditions: undefined })
  },
)

test.for(BUGS)('the bug that "%s" brings out is found among all', long, async ([bug]) => {
  await expect(search(bug, { stories: 300 })).rejects.toHaveProperty('check')
})

test.for(BUGS.slice(0, 4))(
  'an exhaustive search finds the bug of "%s"',
  long,
  async ([bug, report]) => {
    const starts = [(app) => app.settle()]
    await expect(search(bug, { starts, exhaustive: true, steps: 2 })).rejects.toThrow(report)
  },
)

test('a tab that waits for the lock of a frozen one is found', long, async () => {
  const options = { users: { ada: { tabs: 2 } }, without: ['reload', 'close'], checks: undefined }
  await expect(search('frozen tab', { ...options, conditions: ['frozen tab'] })).rejects.toThrow(
    /eventually check.*freeze\(\)/s,
  )
  await search('frozen tab', { ...options, conditions: undefined })
})

test.for([{}, { users: { ada: { tabs: 2 }, bob: { cookies: { session: 'bob' } } } }])(
  'the mended app passes under every condition, with %j',
  long,
  async (options) => {
    expect((await search('', { ...options, stories: 200 })).summary).toContain('found nothing')
  },
)

test('an exhaustive search freezes tabs, and passes the mended app', long, async () => {
  const starts = [(app) => app.settleAll()]
  const options = { users: { ada: { tabs: 2 } }, starts, exhaustive: { maxStates: 250 } }
  expect((await search('', options)).proof.depth).toBeGreaterThan(1)
  const freezing = { conditions: ['frozen tab'], without: ['reload', 'close'], checks: undefined }
  await expect(search('frozen tab', { ...options, ...freezing })).rejects.toThrow('freeze()')
})

test('a printed story can be pasted into a test', long, async () => {
  const { message } = await search('expired session', { conditions: ['expired session'] }).catch(
    (error) => error,
  )
  const story = message.split('\n\n')[1]
  const play = new Function(
    'testProgram',
    'program',
    'save',
    'load',
    `return (async () => {${story}\nreturn app})()`,
  )
  const app = await play(testProgram, jotter('expired session'), save, load)
  expect([app.state.waiting, app.server.notes]).toEqual([undefined, []])
  expect(app.actions).toContainEqual({
    type: 'failed',
    error: expect.objectContaining({ status: 401 }),
  })
})

test('a baseline keeps the conditions, and notices a change under one', long, async () => {
  const baseline = join(mkdtempSync(join(tmpdir(), 'ulmus-')), 'baseline.json')
  const options = { baseline, checks: undefined, stories: 60 }
  await search('', options)
  expect(readFileSync(baseline, 'utf8')).toContain('"as":"expired session"')
  await search('', options)
  await expect(search('expired session', options)).rejects.toThrow(
    /differs from its baseline.*as: 'expired session'/s,
  )
})

test.each([
  [['portl'], 'conditions has "portl". Choose from portal, hang'],
  ['portal', "conditions must be 'all' or a list"],
])('conditions: %j is refused', async (conditions, message) => {
  await expect(search('', { conditions })).rejects.toThrow(message)
})
