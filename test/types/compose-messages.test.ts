import { beforeAll, expect, test } from 'vitest'
import { typeErrors } from '../support/compile'

const prelude = `
  import { child, compose, createElmishRootComponent, Effect, Sub, type Next, type StateOf, type ActionOf } from 'ulmus'
  import { createData, resource } from 'ulmus/data'
  import { explore } from 'ulmus/explore'
  import { replay, testProgram } from 'ulmus/testing'
  import { createForm } from 'ulmus/form'
  import { respond } from 'ulmus/server'
  import * as z from 'zod'
  import { createPages } from 'ulmus/pages'
  import { createRouter, type RouteOf } from 'ulmus/router'

  declare const getName: (id: number) => Promise<string>
  const name = resource('name', getName)
  const data = createData([name])
  const Menu = compose({
    uses: {} as { user: string },
    init: () => [{ isOpen: false }],
    update: (state, _: 'left') => [state, Effect.tell({ type: 'signedOut' })],
  })
  const Card = compose({ init: (id: number) => [{ id }], reads: ({ id }) => ({ name: name.of(id) }) })
  const Sidebar = compose({ init: () => [{ text: '' }], update: (_, text: string) => [{ text }] })
  const router = createRouter({ routes: { home: '/', user: '/users/:id' } })
  const pages = createPages(router, { home: Sidebar, user: Sidebar, notFound: Sidebar })
  const form = createForm('note', { schema: z.object({ text: z.string() }), values: { text: '' } })
  const provide = () => ({ user: 'elm' })
  type Out = { type: 'signedOut' }
`

// Each with what the first line of its error must say.
const mistakes = {
  'a field that clashes with a part': [
    `compose({ parts: { data, page: pages }, init: () => [{ page: 1 }] })`,
    'The field page of init clashes',
  ],
  'an action that clashes with a part': [
    `compose({ parts: { data, page: pages }, update: (state, _: { type: 'page'; to: number }) => [state] })`,
    'The action page clashes',
  ],
  'a missing hears': [
    `compose({ parts: { data, page: pages, menu: Menu }, provide, update: (state, _: Out) => [state] })`,
    'update handles the message signedOut. List it in hears',
  ],
  'a message that is heard and is no action': [
    `compose({ parts: { data, page: pages, menu: Menu }, provide, hears: ['signedOut'] })`,
    'must include signedOut',
  ],
  'a root that does not hear a message': [
    `createElmishRootComponent(compose({ parts: { data, page: pages, menu: Menu }, provide }))`,
    'Nothing hears the message signedOut',
  ],
  'a root that does not provide a context': [
    `createElmishRootComponent(compose({ parts: { data, page: pages, menu: Menu }, hears: ['signedOut'], update: (state, _: Out) => [state] }))`,
    'Nothing provides user',
  ],
  'a test with no context': [`testProgram(Menu)`, 'Nothing provides user'],
  'a search with no context': [`explore({ ...Menu, browser: {} }, {})`, 'Nothing provides user'],
  'a replay with no context': [`replay(Menu, '')`, 'The program needs a context'],
  'a context of the wrong type': [
    `compose({ parts: { data, page: pages, menu: Menu }, provide: () => ({ user: 7 }) })`,
    'provide gives user another type',
  ],
  'reads with no data above': [
    `createElmishRootComponent(compose({ parts: { page: pages, card: { program: Card, input: () => 7 } } }))`,
    'Nothing serves the reads',
  ],
  'a child with no input': [
    `compose({ parts: { data, card: Card } })`,
    'The part card needs an input',
  ],
  'an input of the wrong type': [
    `compose({ init: () => [{ id: '7' }], parts: { data, card: { program: Card, input: ({ id }) => id } } })`,
    'The input of the part card does not suit',
  ],
  'a part that is no program': [
    `compose({ parts: { data, router } })`,
    'The part router needs init',
  ],
  'an update that returns a bare state': [
    `compose({ parts: { data, page: pages }, update: (state, _: 'go') => state })`,
    'update must return [state] or [state, effect]',
  ],
  'an update that leaves out the parts': [
    `compose({ parts: { page: pages }, init: () => [{ n: 0 }], update: (_, n: number) => [{ n }] })`,
    'whose page is missing',
  ],
  "a typo in an effect's action": [
    `compose({ parts: { data, page: pages }, update: (state, _: { type: 'named' }) => [state, Effect.from({ promise: getName, input: 1, then: () => ({ type: 'nmaed' }) })] })`,
    'must include nmaed',
  ],
  'a typo in the name of a read': [
    `compose({ reads: () => ({ name: name.of(1) }), view: (_, __, { reads }) => reads.nmae })`,
    "'nmae'",
  ],
  'a typo in the name of a part': [
    `compose({ parts: { data, page: pages }, view: (_, __, { parts }) => parts.pgae })`,
    "'pgae'",
  ],
  'a root that lacks a context, on the server': [
    `respond(new Request('/'), compose({ parts: { menu: Menu }, hears: ['signedOut'], update: (state, _: Out) => [state] }), { document: () => '' })`,
    'Nothing provides user',
  ],
  'a page inside a layout whose context nothing provides': [
    `const nested = createRouter({ routes: { box: { path: '/box', routes: { home: '/' } } } })
     const Home = compose({ uses: {} as { cook: string }, view: () => '' })
     createElmishRootComponent(compose({ parts: { page: createPages(nested, { box: Sidebar, home: Home, notFound: Sidebar }) } }))`,
    'Nothing provides cook',
  ],
  "a page's message that nothing hears, beside a page with no update": [
    `const page = createPages(router, { home: compose({ view: () => '' }), user: Menu, notFound: Sidebar })
     createElmishRootComponent(compose({ parts: { page }, provide }))`,
    'Nothing hears the message signedOut',
  ],
  'a message that is widened to string': [
    `const message = { type: 'signedOut' }
     const Child = compose({ update: (state, _: 'go') => [state, Effect.tell(message)] })
     compose({ parts: { child: Child }, update: (state, _: { type: 'own' }) => [state] })`,
    'A message of Effect.tell has a type that has been widened',
  ],
  'a fill with a field that the form lacks': [
    `compose({ parts: { form }, fill: () => ({ form: { text: '', txet: '' } }) })`,
    'fill gives form the field txet',
  ],
  'a fill of a part that is not there': [
    `compose({ parts: { form }, fill: () => ({ form: { text: '' }, from: { text: '' } }) })`,
    'fill names from',
  ],
  'a Part that is listed bare': [`compose({ parts: { data: data.part } })`, 'List it as { part }'],
  'an update whose action has no annotation': [
    `compose({ update: (state, action) => [state, Effect.from({ action: { type: 'go' } })] })`,
    'annotated action',
  ],
  'a use of inner as text': [
    `compose({ view: (_, __, { inner }) => inner?.toUpperCase() })`,
    "'toUpperCase' does not exist on type 'InnerPage'",
  ],
  'an action of init that is widened to string': [
    `const action = { type: 'signedOut' }
     const Page = compose({ uses: {} as { user: string }, init: (_, scope) => [{ n: 1 }, Effect.from({ action })], update: (state, _: Out) => [state], view: ({ n }) => n })
     const inner = createPages(router, { home: Page, user: Page, notFound: Page })
     createElmishRootComponent(compose({ parts: { page: inner }, provide, view: (_, __, { parts }) => parts.page }))`,
    'add as const',
  ],
  "an action of the root's init that is widened to string": [
    `const action = { type: 'signedOut' }
     const app = compose({ init: () => [{ user: '' }, Effect.from({ action })], parts: { menu: Menu }, provide: ({ user }) => ({ user }), hears: ['signedOut'], update: (state, _: Out) => [state] })
     createElmishRootComponent(app)`,
    'add as const',
  ],
  "a typo in a subscription's action": [
    `compose({ update: (state, _: { type: 'tick' }) => [state], subscriptions: () => [Sub.every(1, () => ({ type: 'tick' })), Sub.every(2, () => ({ type: 'tock' }))] })`,
    'must include tock',
  ],
  'a send to a part that is not there': [
    `compose({ parts: { form }, update: (state, _: 'go', { send }) => [state, send('from', { type: 'reset' })] })`,
    `'"from"' is not assignable to parameter of type '"form"'`,
  ],
  'a send of an action that the part lacks': [
    `compose({ parts: { sidebar: Sidebar }, update: (state, _: 'go', { send }) => [state, send('sidebar', 7)] })`,
    "'number' is not assignable to parameter of type 'string'",
  ],
  'an embed with no init': [
    `pages.embed({ update: (state: { page: StateOf<typeof pages> }, _: ActionOf<typeof pages>): Next<typeof state, never> => [state, Effect.none()] })`,
    'init',
  ],
  'an embed with no hears': [
    `const menu = child('menu', Menu)
     type State = { menu: StateOf<typeof Menu>; page: StateOf<typeof pages> }
     declare const init: () => Next<State, never>
     declare const update: (state: State, action: Out | ActionOf<typeof pages> | { type: 'menu'; action: 'left' }) => Next<State, never>
     createElmishRootComponent({ ...pages.embed(menu.embed({ init, update, provide })), view: () => '' })`,
    'Nothing hears the message signedOut',
  ],
}
// The option that comes too late. The one above it has an error of its own too.
const misplaced = {
  init: `compose({ view: ({ n }) => n, init: (_, scope) => [{ n: 1 }] })`,
  parts: `compose({ view: (_, __, { parts }) => parts.card, parts: { card: { program: Card, input: (_) => 7 } } })`,
  reads: `compose({ view: (_, __, { reads }) => reads.name, reads: (_) => ({ name: name.of(1) }) })`,
  provide: `compose({ view: (_, __, { context }) => context.n, provide: (_) => ({ n: 1 }) })`,
  update: `compose({ view: (_, dispatch) => dispatch('go'), update: (state, _: 'go') => [state] })`,
}

const accepted = `
  import { write } from 'ulmus/data'
  import { question } from 'ulmus/part'
  const save = write('save', getName)
  const confirm = question<string, boolean>('confirm')
  compose({
    init: () => [{ n: 1 }, Effect.batch(Effect.from({ action: { type: 'a' } }), Effect.from({ action: { type: 'b', n: 1 } }))],
    parts: {
      side: { program: Card, input: ({ page, n }) => page.current?.url.length ?? n },
      page: pages,
      cards: { program: Sidebar, inputs: ({ n }) => [n] },
      form,
      confirm,
    },
    reads: () => ({ name: name.of(1) }),
    update: (state, _: { type: 'a' } | { type: 'b'; n: number }, { send }) => [
      state,
      Effect.batch(
        send('cards', 1, 'text'),
        router.navigate({ name: 'user', params: { id: 7 }, replace: true }),
        save.send(1, { then: () => ({ type: 'a' }) }),
        confirm.ask('Sure?', (yes) => ({ type: 'b', n: yes ? 1 : 0 })),
      ),
    ],
    subscriptions: ({ n }) => [Sub.every(1, () => ({ type: 'a' })), n > 1 && Sub.every(2, (n) => ({ type: 'b', n }))],
    fill: (_, { reads }) => ({ form: reads.name.value && { text: reads.name.value } }),
    view: (_, __, { parts }) => parts.confirm[0].answer(true),
  })
  // @ts-expect-error The form's text is a string.
  compose({ parts: { form }, fill: () => ({ form: { text: 7 } }) })
  // @ts-expect-error The question takes a string.
  confirm.ask(7, () => 'answered')
`

const fileOf = (name) => `test/${name.replace(/\W/g, '-')}.ts`

let errors: string[]
beforeAll(() => {
  const files = [
    ...Object.entries(mistakes).map(([name, [code]]) => [name, code]),
    ...Object.entries({ ...misplaced, accepted }),
  ].map(([name, code]) => [fileOf(name), prelude + code])
  errors = typeErrors(Object.fromEntries(files))
})

test.each(Object.entries(mistakes))(
  '%s gives one short error that names it',
  (name, [, phrase]) => {
    const own = errors.filter((error) => error.startsWith(fileOf(name)))
    expect(own.map((error) => error.split('\n')[0])).toEqual([expect.stringContaining(phrase)])
    expect(own[0].replace(/^\S+ /, '').length).toBeLessThan(400)
  },
)

test.each(Object.keys(misplaced))('%s below an option that uses it is named first', (name) => {
  const first = errors.find((error) => error.startsWith(fileOf(name)))
  expect(first).toContain(`The option ${name} must come earlier`)
})

test('send, fill, questions and batches of several actions need no annotation', () => {
  expect(errors.filter((error) => error.startsWith(fileOf('accepted')))).toEqual([])
})
