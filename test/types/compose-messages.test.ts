import { beforeAll, expect, test } from 'vitest'
import { typeErrors } from '../support/compile'

const prelude = `
  import { child, compose, createElmishRootComponent, Effect, type Next, type StateOf, type ActionOf } from 'ulmus'
  import { createData, resource } from 'ulmus/data'
  import { explore } from 'ulmus/explore'
  import { replay, testProgram } from 'ulmus/testing'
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
const fileOf = (name) => `test/${name.replace(/\W/g, '-')}.ts`

let errors: string[]
beforeAll(() => {
  const files = Object.entries(mistakes).map(([name, [code]]) => [fileOf(name), prelude + code])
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
