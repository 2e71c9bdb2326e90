import { beforeAll, expect, test } from 'vitest'
import { typeErrors } from '../support/compile'

const prelude = `
  import { child, type ChildAction, createElmishRootComponent, Effect, type Next, runProgram } from 'ulmus'
  import { createPages } from 'ulmus/pages'
  import { createRouter } from 'ulmus/router'
  import { testProgram } from 'ulmus/testing'
  import { Effect as Railway } from 'ulmus/railway'
  import type { AsyncResult } from 'ts-railway'
  type Action = 'increment' | 'decrement'
  type State = { count: number }
  declare const load: (id: number) => AsyncResult<string, 'missing'>
  declare const update: (state: State, action: Action) => Next<State, Action>
`

const mistakes = {
  action: [
    `runProgram({ init: () => [{ count: 0 }, Effect.none()], update }).dispatch('reset')`,
    `'"reset"' is not assignable to parameter of type 'Action'`,
  ],
  failure: [`Railway.from({ result: load, input: 1 })`, `Property 'failure' is missing`],
  input: [
    `Effect.from({ promise: load, input: '1' })`,
    `Type 'string' is not assignable to type 'number'`,
  ],
  overlap: [
    `createElmishRootComponent({ init: (attrs: State) => [attrs, Effect.none()], update, view: () => '' })`,
    `must not share a name. Rename': "count"`,
  ],
}

const app = `
  type User = { name: string; age: number }
  type Own = { type: 'opened'; id: number } | { type: 'loaded'; user: User } | { type: 'failed' } | { type: 'typed'; text: string } | { type: 'saved' }
  declare const get: (id: number) => Promise<User>
  declare const read: () => User

  const leaf = child('leaf', {
    update: (n: number, _: 'go', context: { user: User }): Next<number, 'go', { type: 'signedOut' }> => [n, Effect.tell({ type: 'signedOut' })],
  })
  type Up = ChildAction<'leaf', 'go'>
  const init = (): Next<{ leaf: number }, Up> => [{ leaf: 0 }, Effect.none()]
  declare const deaf: (state: { leaf: number }, action: Up) => Next<{ leaf: number }, Up>
  declare const hearing: (state: { leaf: number }, action: Up | { type: 'signedOut' }) => Next<{ leaf: number }, Up>
  declare const provide: () => { user: User }
  const router = createRouter({ routes: { home: '/', user: '/users/:id' } })
  const page = { view: () => '' }
`
const returning = (effect) => `const next = (state: State): Next<State, Own> => [state, ${effect}]`

// Each with what the first line of its error must say.
const likely = {
  'a typo in an action': [returning(`Effect.from({ action: { type: 'svaed' } })`), 'svaed'],
  "a typo in a handler's action": [
    returning(
      `Effect.from({ promise: get, input: 1, then: (user) => ({ type: 'laoded', user }) })`,
    ),
    'laoded',
  ],
  'a typo in a field': [
    returning(`Effect.from({ promise: get, input: 1, then: (usr) => ({ type: 'loaded', usr }) })`),
    'usr',
  ],
  'a field of the wrong type': [
    returning(
      `Effect.from({ promise: get, input: 1, then: ({ age }) => ({ type: 'typed', text: age }) })`,
    ),
    'text: number',
  ],
  'a typo deep in a batch': [
    returning(
      `Effect.latest('k', Effect.batch(Effect.from({ action: { type: 'saved' } }), Effect.from({ promise: get, input: 1, error: () => ({ type: 'faild' }) })))`,
    ),
    'faild',
  ],
  'a typo under a Result strategy': [
    returning(`Railway.from({ result: load, input: 1, failure: () => ({ type: 'faild' }) })`),
    'faild',
  ],
  'done for then': [
    returning(
      `Effect.from({ promise: get, input: 1, done: (user) => ({ type: 'loaded', user }) })`,
    ),
    'is then, and not done',
  ],
  'then for done': [
    returning(`Effect.from({ func: read, then: (user) => ({ type: 'loaded', user }) })`),
    'is done, and not then',
  ],
  'an async func': [
    returning(`Effect.from({ func: get, input: 1, done: () => ({ type: 'saved' }) })`),
    'An async function goes in promise',
  ],
  'a missing input': [
    returning(`Effect.from({ promise: get, then: (user) => ({ type: 'loaded', user }) })`),
    'Give it as input',
  ],
  'a promise that has started': [
    returning(`Effect.from({ promise: get(1), then: () => ({ type: 'saved' }) })`),
    'has started already',
  ],
  'an unknown field': [
    returning(`Effect.from({ promise: get, input: 1, catch: () => ({ type: 'failed' }) })`),
    `'catch'`,
  ],
  'a message that nothing hears': [
    `runProgram(leaf.embed({ init, update: deaf, provide }))`,
    'Nothing hears the message signedOut',
  ],
  'a context that nothing provides': [
    `createElmishRootComponent({ ...leaf.embed({ init, update: hearing, hears: ['signedOut'] }), view: () => '' })`,
    'A child needs a context',
  ],
  'a message that is no action': [
    `leaf.embed({ init, update: deaf, provide, hears: ['signedOut'] })`,
    'must include the action or message signedOut',
  ],
  'a route without a page': [
    `createPages(router, { home: page, notFound: page })`,
    'The route user has no page',
  ],
  'a page whose view expects another state': [
    `createPages(router, { home: { view: (n: number) => n }, user: page, notFound: page })`,
    'the page home disagree',
  ],
  'a key that no subscription has': [
    `testProgram({ init, update: deaf, subscriptions: () => [router.onChange((): Up => ({ type: 'leaf', action: 'go' }))] }).emit('ruoter', 1)`,
    'ruoter',
  ],
}
const fileOf = (name) => `test/${name.replace(/\W/g, '-')}.ts`

let errors: string[]
beforeAll(() => {
  errors = typeErrors(
    Object.fromEntries([
      ...Object.entries(mistakes).map(([name, [code]]) => [`test/${name}.ts`, prelude + code]),
      ...Object.entries(likely).map(([name, [code]]) => [fileOf(name), prelude + app + code]),
    ]),
  )
})

test.each(Object.entries(mistakes))(
  'a mistake of %s gives one short error that names it',
  (name, [, phrase]) => {
    const own = errors.filter((error) => error.startsWith(`test/${name}.ts`))
    expect(own).toEqual([expect.stringContaining(phrase)])
    expect(own[0].split('\n').length).toBeLessThanOrEqual(3)
  },
)

test.each(Object.entries(likely))(
  '%s is named in the first line of a short error',
  (name, [, phrase]) => {
    const own = errors.filter((error) => error.startsWith(fileOf(name)))
    expect(own.map((error) => error.split('\n')[0])).toEqual([expect.stringContaining(phrase)])
    expect(own[0].replace(/^\S+ /, '').length).toBeLessThan(430)
  },
)
