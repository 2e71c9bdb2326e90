import { explore } from 'ulmus/explore'
import { beforeEach, expect, test, vi } from 'vitest'
import { shelf } from './shelf'

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}))

const search = (bug: string, options = {}): Promise<any> =>
  explore(shelf(bug), { checks: 'all', seed: 1, stories: 100, ...options }) as any

const long = { tags: 'long' }

test(
  'an app that is right passes, with its drafts, its open panel and its idle buttons',
  long,
  async () => {
    const { summary } = await search('')
    expect(summary).toContain('every type of action cannot be known')
  },
)

test.for([
  ['stale', /The reload check failed.*- \S.*\+ Old/s],
  ['silent', /The silence check failed.*POST \/api\/books failed, and the page shows nothing/],
  ['dead', /The dead control check failed after \d steps?.*button 'Help' changed nothing/],
  ['double submit', /The repeat check failed.*POST \/api\/books 2 times for one act/],
  ['retried post', /The repeat check failed.*POST \/api\/books 2 times for one act/],
  ['lost note', /untouched form check failed.*server.books.0.note was 'Old', and is now ''/s],
  ['broken link', /The link check failed.*'Edit' goes to \/book\/1, which is not found/],
  ['raw link', /The link check failed.*its text is not escaped/],
  ['raw query', /The link check failed.*is not escaped in GET \/api\/books/],
  ['throws', /The view threw.*It was thrown at \S+shelf.tsx:\d+\./s],
] as const)('the bug "%s" is found with no rules', long, async ([bug, report]) => {
  await expect(search(bug)).rejects.toThrow(report)
})

test("a container's label does not hide its text from the report", long, async () => {
  await expect(search('dead')).rejects.toThrow(/then says: Shelf .*Help/)
})

test('a check can be left out, and an element or a request exempted', long, async () => {
  const few = { stories: 60 }
  await expect(search('broken link', few)).rejects.toThrow('link check')
  await search('broken link', { ...few, without: ['link'] })
  await search('broken link', { ...few, exempt: { link: ['li a'] } })
  await expect(search('silent', few)).rejects.toThrow('silence check')
  await search('silent', { ...few, exempt: { silence: ['POST /api/books'] } })
})

test('a failure has the name of its check', async () => {
  await expect(search('broken link')).rejects.toMatchObject({ check: 'link' })
})

test('a search with no seed takes the one in the environment', async ({ onTestFinished }) => {
  onTestFinished(() => void vi.unstubAllEnvs())
  const unseeded = { seed: undefined, stories: 1, steps: 1 }
  vi.stubEnv('ULMUS_SEED', '7')
  expect((await search('', unseeded)).summary).toContain('(seed 7)')
  vi.stubEnv('ULMUS_SEED', 'seven')
  await expect(search('', unseeded)).rejects.toThrow('ULMUS_SEED must be a whole number')
})

test('the checks are off unless they are asked for', async () => {
  const { summary } = await search('broken link', { checks: undefined, stories: 10 })
  expect(summary).toContain('found nothing')
})

test.each([
  [{ checks: ['reload'] }, "checks can only be 'all'"],
  [{ exempt: { relod: [] } }, 'exempt has "relod"'],
  [{ exempt: { link: '.x' } }, 'must be a list'],
])('%j is refused', async (options, message) => {
  await expect(search('', options)).rejects.toThrow(message)
})

test('a report mentions exempt only for a check that takes it', long, async () => {
  await expect(search('broken link')).rejects.toThrow('in the option exempt')
  await expect(search('throws')).rejects.not.toThrow('in the option exempt')
})
