// @vitest-environment jsdom
// What a page or a part does as it starts, and what goes wrong there, when a server draws it.
import { boundary, compose, createElmishRootComponent, Effect, hydrate, m, mount } from 'ulmus'
import { resume, savedState } from 'ulmus/browser'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { respond } from 'ulmus/server'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'

const saved = savedState<string>({ key: 'draft', version: 1 } as any)
const fetchName = vi.fn(async () => 'elm')
beforeEach(() => {
  vi.stubGlobal('scrollTo', () => {})
  fetchName.mockClear()
  history.replaceState(null, '', '/note')
})

const load = Effect.from({ func: saved.load, done: (text) => `${text}` })
const Draft: any = compose({
  init: () => [{ loads: [] as string[] }, load],
  update: ({ loads }, text: string) => [{ loads: [...loads, text] }],
  view: ({ loads }, _, { inner }) => [`(${loads})`, inner],
})
const holding = (draft) =>
  compose({ parts: { draft }, view: (_, __, { parts }) => parts.draft } as any)
/** Its part starts only when the server has fetched a name. */
const Late: any = compose({
  init: () => [{ name: '' }, Effect.from({ promise: fetchName, then: (name) => name })],
  parts: { draft: { program: holding(Draft), input: ({ name }) => (name ? {} : null) } },
  update: (state, name: string) => [{ ...state, name }],
  view: (_, __, { parts }) => parts.draft,
} as any)

const Shell = compose({ view: (_, __, { inner }) => inner })
function siteOf(note, shell: any = Shell) {
  const router = createRouter({ routes: { shell: { path: '/', routes: { note: '/note' } } } })
  const rows = { shell, note, notFound: { view: () => '' } }
  const page = createPages(router, rows as any, { boundary, crashed: () => 'Crashed' })
  return compose({ parts: { page }, view: (_, __, { parts }) => parts.page } as any) as any
}

const serve = (program) =>
  respond<any, any, any>(new Request('http://localhost/note'), program, {
    attrs: {},
    document: ({ head, body }) => `${head}<main>${body}</main>`,
  })

test.each([
  ['a page', () => siteOf(Draft)],
  ['a lazy page', () => siteOf({ load: async () => Draft })],
  ['a layout', () => siteOf({ view: () => '' }, Draft)],
  ["a page's part", () => siteOf(holding(holding(Draft)))],
  ["a page's late part", () => siteOf(Late)],
  ["the root's part", () => holding(holding(Draft))],
  ["the root's late part", () => Late],
])('%s loads its saved state in the browser, once', async (_, programOf) => {
  document.body.innerHTML = await (await serve(programOf())).text()
  const fetches = fetchName.mock.calls.length
  saved.save('Oak')
  onTestFinished(saved.discard)

  const root = document.querySelector('main')!
  hydrate(root, createElmishRootComponent(await resume(programOf())) as any)
  onTestFinished(() => mount(root, null))
  expect(root.textContent).toBe('()')
  await expect.poll(() => root.textContent).toBe('(Oak)')
  expect(fetchName).toHaveBeenCalledTimes(fetches)
})

const fail = (): never => {
  throw new Error('Rot')
}

test.each([
  ['view', { view: fail }],
  ['component', { view: () => m('p', m(fail)) }],
  ['init', { init: fail, view: () => '' }],
])("a page's %s that throws gives the crash view, and is heard once", async (_, page) => {
  const onError = vi.fn()
  const response = await serve({ ...siteOf(page), onError })
  expect([response.status, await response.text()]).toEqual([
    500,
    expect.stringContaining('<main>Crashed</main>'),
  ])
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual(['Rot'])
})

test.each(['init', 'view'])("the root's %s is heard once, and there is no page", async (name) => {
  const onError = vi.fn()
  const program = { init: () => [{}, []], update: fail, view: () => '', [name]: fail, onError }
  await expect(serve(program)).rejects.toThrow('Rot')
  expect(onError).toHaveBeenCalledOnce()
})
