import { m } from 'ulmus'
import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { beforeEach, expect, test, vi } from 'vitest'
import { examples } from '../../support/explored-examples'

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}))

const long = { tags: 'long' }

const counter = (view: (attrs: any) => unknown, more = {}): any => ({
  init: ({ user = 'nobody', secret = 'none' } = {}) => [{ count: 0, user, secret }, []],
  update: (state) => [{ ...state, count: state.count + 1 }, []],
  view: (attrs) => [m('button', { onclick: () => attrs.dispatch('add') }, 'Add'), view(attrs)],
  browser: { cookies: { user: 'ada' } },
  ...more,
})

test("a page goes on from the server's state, without its private fields", async () => {
  const respond = {
    attrs: ({ headers }: Request) => ({ user: headers.get('cookie'), secret: 'of the server' }),
    private: ['secret'],
  }
  const app = testProgram<any, any>(counter(({ count }) => m('output', count), { respond }))
  await app.hydrate()
  await app.click('button', 'Add')
  expect(app.state).toEqual({ count: 1, user: 'user=ada', secret: 'none' })
  expect(app.page.find('output')[0].text).toBe('1')
})

test.for([
  ['markup that a parser rearranges', () => m('p', m('div', 'Elm'))],
  ['a text that only a browser has', () => m('p', typeof window)],
  ['an attribute that only a browser has', () => m('p', { title: typeof window })],
] as const)('%s is a mismatch', async ([, view]) => {
  await expect(testProgram(counter(view)).hydrate()).rejects.toThrow(
    "server's HTML differs from the view",
  )
})

test('hydration says that it needs a DOM', async () => {
  const app = testProgram(counter(() => '', { browser: { dom: false } }))
  await expect(app.hydrate()).rejects.toThrow('hydrate needs a DOM')
})

test('a lazy page comes with its data, and asks for none of it again', async () => {
  const app = testProgram<any, any>(examples.server[0])
  await app.hydrate('/server/trees/elm')
  expect([app.url, app.pending]).toEqual(['/trees/elm', []])
  expect(app.page.text).toContain('Ulmus')
})

test('explore hydrates only an app that has respond', long, async () => {
  const view = () => m('p', m('div', 'Elm'))
  const options = { seed: 1, stories: 5 }
  await explore(counter(view), options)
  await expect(explore(counter(view, { respond: {} }), options)).rejects.toThrow(
    /after 1 step.*HTML differs from the view.*await app.hydrate\(\)/s,
  )
})

test.for(['server', 'template', 'board'])('the pages of the %s hydrate', long, async (name) => {
  const [program, options] = examples[name]
  const browser = { ...program.browser, dom: true }
  const report: any = await explore(
    { ...program, browser, respond: {} },
    { ...options, checks: 'all', seed: 1, stories: 10, steps: 12 },
  )
  expect(report.summary).toContain('found nothing')
})
