import { Effect } from 'ulmus'
import { explore } from 'ulmus/explore'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { store } from './store'

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}))

const search = (program, rules, options = {}): Promise<any> =>
  explore(
    { ...program, browser: { dom: false } },
    { rules, seed: 1, stories: 60, ...options },
  ) as any
const failure = (...args: Parameters<typeof search>): Promise<any> =>
  search(...args).then(
    () => expect.unreachable(),
    (error) => error,
  )
const numbers = (page, selector): number[] => page.find(selector).map(({ text }) => +text)
const count = ({ page }): number => numbers(page, 'header b')[0]

const total = {
  'the total is the sum of the prices': {
    when: ({ url }) => url === '/basket',
    check: ({ page }) =>
      expect(numbers(page, '.total')).toEqual([numbers(page, '.price').reduce((a, b) => a + b, 0)]),
  },
}
const adding = {
  'Add adds one': {
    after: /^Add /,
    check: (now) => expect(count(now)).toBe(count(now.before) + 1),
  },
}
const ordering = {
  'an order has what the basket had': {
    after: 'POST /api/orders',
    check: ({ before, server }) =>
      expect(server.orders).toEqual([...before.server.orders, { items: before.state.items }]),
  },
}
const keeping = {
  'a failure keeps the basket': {
    when: ({ step }) => step?.failed,
    check: (now) => count(now) === count(now.before),
  },
}

test('rules that hold pass, and each has applied', async () => {
  const { unreached } = await search(store(), { ...total, ...adding, ...ordering, ...keeping })
  expect(unreached.rules).toEqual([])
})

test('a failure names the rule, what it expected, its line and the shortest story', async () => {
  const { message, check } = await failure(store('wrong total'), total)
  expect(check).toBe('rule')
  expect(message).toMatch(/^The rule "the total is the sum of the prices" failed after 3 steps/)
  expect(message).toMatch(/Expected: \[(6|40)\]\n {2}Actual: {3}\[(3|20)\]/)
  expect(message).toMatch(/It was thrown at .*rules\.test\.ts:\d+/)
})

test('a rule compares the page after a step with the page before it', async () => {
  const { message } = await failure(store('adds two'), adding)
  expect(message).toMatch(/"Add adds one" failed after 2 steps.*expected 3 to be 2/)
  expect(message).toMatch(/before \(-\) and now \(\+\):.*- 1\n {2}\+ 3/s)
})

test('a rule can speak of a step that failed', async () => {
  const { message } = await failure(store('failure empties'), keeping)
  expect(message).toMatch(/keeps the basket" failed.*It returned false.*app\.fail\(postOrder\)/s)
})

test('only a rule with always sees a page whose calls are in flight', async () => {
  const check = ({ state }) => !state.isSending
  await search(store(), { idle: check })
  expect((await failure(store(), { idle: { always: true, check } })).message).toMatch(
    /click\('button', 'Order'\)\n\n/,
  )
})

test('a step is not blamed for what another user did meanwhile', async () => {
  const { unreached } = await search(store(), ordering, {
    users: { ada: {}, bob: {} },
    steps: 30,
    starts: [
      async (_, tabs) => {
        for (const tab of Object.values<any>(tabs)) {
          await tab.click('button', 'Add Acorn')
          await tab.visit('/')
          await tab.click('button', 'Add Acorn')
          await tab.click('link', 'Basket (1)')
        }
      },
    ],
  })
  expect(unreached.rules).toEqual([])
})

test('a page is stale only after a reply was lost', async () => {
  const isStale = { fresh: ({ isStale }) => !isStale }
  await search(store(), isStale, { without: ['fail', 'reload', 'visit'] })
  expect((await failure(store(), isStale)).message).toMatch(/handle\(postOrder\).*fail\(postOrder/s)
})

test('a pass names the rules that never applied, and the selectors that never matched', async () => {
  const { summary, unreached } = await search(store(), {
    ...total,
    misspelt: { after: 'Ordre', check: () => false },
    nowhere: { when: ({ url }) => url === '/cart', check: () => false },
    empty: ({ page }) => page.find('li').every((row) => !row.find('.prize').length),
  })
  expect(unreached.rules).toEqual(['misspelt', 'nowhere'])
  expect(summary).toContain('never applied, so they have checked nothing: "misspelt", "nowhere".')
  expect(summary).toContain('The rule "empty" never found an element for: .prize.')
  expect(summary).not.toContain('the total is')
})

test('a program with no page has rules too, also in an exhaustive search', () => {
  const counter = {
    init: () => [0, Effect.none()] as const,
    update: (count, action) => [action === 'up' ? count + (count > 1 ? 2 : 1) : 0, []] as const,
  }
  const rules = { up: { after: 'up', check: ({ state, before }) => state === before.state + 1 } }
  for (const exhaustive of [false, true])
    expect(() => explore(counter as any, { actions: ['up', 'reset'], rules, exhaustive })).toThrow(
      'The rule "up" failed after 3 steps',
    )
})

test.each([
  ['rules must have a name for each rule', [() => true]],
  ['The rule "a" must be a function', { a: true }],
  ['has "then". Choose from check, when, after, always.', { a: { then: () => true } }],
  ['needs a function as its when', { a: { when: '/', check: () => true } }],
  ['needs a text or a RegExp as its after', { a: { after: () => true, check: () => true } }],
  ['has both after', { a: { after: 'Order', always: true, check: () => true } }],
  ['The rule "a" returned a promise', { a: async () => false }],
  ['The rule "b" returned a promise', { b: { when: async () => false, check: () => true } }],
])('a mistake in the rules is refused: %s', async (message, rules) => {
  await expect(search(store(), rules)).rejects.toThrow(message)
})

describe('the retry check', () => {
  // The basket is in memory alone, so a reload differs.
  const options = { checks: 'all', without: ['reload'] }

  test.each([
    [['stuck'], 'stays disabled'],
    [['stuck', 'never disabled'], 'no longer sends it'],
    [['stuck', 'hidden while sent'], 'is gone'],
  ])('finds a shop that is %j', async (changes, why) => {
    const { check, message } = await failure(store(...changes), undefined, {
      ...options,
      seed: 3,
    })
    expect(check).toBe('retry')
    expect(message).toContain(`failed, and the user cannot try again: 'Order' ${why}.`)
    expect(message).toMatch(/after [45] steps/)
  })

  test.each([
    [[], {}],
    [['stuck', 'dismiss unlocks'], {}],
    [['stuck'], { exempt: { retry: ['POST /api/orders'] } }],
  ])('passes a shop that is %j, with %j', async (changes, more) => {
    const { summary } = await search(store(...changes), undefined, { ...options, ...more })
    expect(summary).toContain('found nothing')
  })
})
