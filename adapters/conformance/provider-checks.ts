import { hot } from '../../devtools/hot/hot'
import type { FormView } from '../../src/form/index'
import { type Dispatch, runProgram } from '../../src/index'
import type { Probe } from './harness'
import { createLibrary, type Fields, provide, reader } from './library'
import { type Checks, expect, hotModule, recording } from './stage'

/** A component that shows what it selects. `drawn` gets its key each time that it is drawn. */
const selector = (
  key: string,
  select: (state: Fields, input: unknown) => unknown,
  { input, drawn }: { input?: unknown; drawn?: string[] } = {},
): Probe => ({
  key,
  input,
  use(hooks, input) {
    const value = hooks.select((state: Fields) => select(state, input()))
    return () => (drawn?.push(key), `${value()}`)
  },
})

const count = selector('count', ({ count }) => count)

type Titled = FormView<{ title: string }>

/** A component that shows a form's title and errors. `seen.form` is the form that it drew last. */
const editor = (seen: { form?: Titled }, name: string, input?: [number, string]): Probe => ({
  key: name,
  input,
  use(hooks, input) {
    const given = (): [number, string] | undefined => input() as [number, string] | undefined
    const form = hooks.form(
      name,
      () => given()?.[0],
      () => given() && { title: given()![1] },
    )
    return () => {
      const { value, errors } = (seen.form = form() as unknown as Titled).field('title')
      return [value, ...errors].join('')
    }
  },
})

export const providerChecks: Checks = {
  async 'gives its components one state, and one dispatch'(stage) {
    let dispatch: Dispatch<unknown>
    const sender: Probe = {
      key: 'sender',
      input: null,
      use: (hooks) => ((dispatch = hooks.dispatch()), () => ''),
    }
    const page = await provide(stage, createLibrary(), [count, { ...count, key: 'twin' }, sender])
    await stage.step(() => dispatch({ type: 'set', fields: { count: 3 } }))
    page.shows('3', '3', '')
  },

  async 'draws a component again only when its selection changes'(stage) {
    const drawn: string[] = []
    const page = await provide(stage, createLibrary(), [
      selector('a', ({ names }) => names.a, { drawn }),
      selector('b', ({ names }) => names.b, { drawn }),
      selector('keys', ({ names }) => Object.keys(names), { drawn }),
    ])
    drawn.length = 0
    await page.set({ count: 1 })
    await page.set({ names: { a: 'Ash', b: 'Birch' } })
    page.shows('Ash', 'Birch', 'a,b')
    expect('the components that were drawn', [...new Set(drawn)], ['b'])
  },

  async "follows a selector's prop"(stage) {
    const isOn = (input: number): Probe =>
      selector('is', ({ count }, input) => count === input, { input })
    const page = await provide(stage, createLibrary(), [isOn(1)])
    await page.set({ count: 2 })
    await page.draw([isOn(2)])
    page.shows('true')
    await page.set({ count: 3 })
    page.shows('false')
  },

  async 'is not troubled by a selector that throws for a state which is never drawn'(stage) {
    const library = createLibrary()
    const store = runProgram<object, unknown>(library.program as never)
    const page = await provide(stage, library, [selector('b', ({ names }) => names.b.length)], {
      store,
    })
    await stage.step(() => {
      store.dispatch({ type: 'set', fields: { names: {} } })
      store.dispatch({ type: 'set', fields: { names: { b: 'Box' } } })
    })
    page.shows('3')
    expect('the errors', library.errors, [])
  },

  async 'starts one program, and stops it when it is removed'(stage) {
    const { transformProgram, running } = recording()
    const page = await provide(stage, createLibrary(), [count], { transformProgram })
    await page.draw([count, { ...count, key: 'twin' }])
    expect('the number of programs', running(), 1)
    await page.draw(null)
    expect('the number of programs', running(), 0)
  },

  async 'shares a store that it is given with another provider, and leaves it running'(stage) {
    const library = createLibrary()
    const store = runProgram<object, unknown>(library.program as never)
    const one = await provide(stage, library, [count, reader('book', library.book, 1)], { store })
    const other = await provide(stage, library, [count, reader('book', library.book, 2)], { store })
    expect('the requests', library.reads.live(), [1, 2])
    await one.draw(null)
    await other.set({ count: 5 })
    other.shows('5', 'loading')
    expect('the requests', library.reads.live(), [2])
    store.stop()
  },

  async 'keeps the state and the data through a hot update'(stage) {
    const module = hotModule()
    const [old, library] = [createLibrary(), createLibrary()]
    const before = await provide(stage, old, [count, reader('book', old.book, 1)], {
      transformProgram: hot(module.version()),
    })
    await stage.step(() => old.reads.calls[0].resolve('Emma'))
    await before.set({ count: 4 })
    module.update()
    await before.draw(null)
    const probes = [count, reader('book', library.book, 1), reader('new', library.book, 2)]
    const after = await provide(stage, library, probes, { transformProgram: hot(module.version()) })
    after.shows('4', 'Emma', 'loading')
    expect('the requests', library.reads.live(), [2])
  },

  async 'lets a component fill in and submit a form'(stage) {
    const library = createLibrary()
    const seen: { form?: Titled } = {}
    const page = await provide(stage, library, [editor(seen, 'form')])
    const first = seen.form
    await page.set({ count: 1 })
    expect('the form to be as it was', seen.form === first, true)
    await stage.step(() => seen.form!.submit())
    page.shows('Enter a title.')
    await stage.step(() => seen.form!.field('title').set('Emma'))
    await stage.step(() => seen.form!.submit())
    page.shows('Emma')
    expect('the writes', library.writes.live(), [{ title: 'Emma' }])
  },

  async 'has a form for each key, which follows its values and keeps a draft for its user'(stage) {
    const seen: { form?: Titled } = {}
    const at = (key: number, title: string): Probe[] => [editor(seen, 'forms', [key, title])]
    const page = await provide(stage, createLibrary(), at(1, 'Emma'))
    await page.draw(at(1, 'Persuasion'))
    page.shows('Persuasion')
    await stage.step(() => seen.form!.field('title').set('Draft'))
    await page.draw(at(2, 'Ivanhoe'))
    page.shows('Ivanhoe')
    await page.draw(at(1, 'Sanditon'))
    page.shows('Draft')
    await page.set({ user: 'bob' })
    page.shows('Sanditon')
  },

  async 'forgets the errors of an unedited form that has left the page'(stage) {
    const seen: { form?: Titled } = {}
    const blank = editor(seen, 'forms', [1, ''])
    const page = await provide(stage, createLibrary(), [blank])
    await stage.step(() => seen.form!.submit())
    page.shows('Enter a title.')
    await page.draw([])
    await page.draw([blank])
    page.shows('')
  },
}
