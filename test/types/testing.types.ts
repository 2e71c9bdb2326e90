import type { EnhancerOptions } from '@redux-devtools/extension'
import fc from 'fast-check'
import * as E from 'fp-ts/Either'
import type { TaskEither } from 'fp-ts/TaskEither'
import { type AsyncResult, Result } from 'ts-railway'
import {
  compose,
  createElmishRootComponent,
  Effect,
  m,
  type Next,
  runProgram,
  type Store,
} from 'ulmus'
import { type DebuggerOptions, insertDebugger, insertPanel } from 'ulmus/devtools'
import { explore } from 'ulmus/explore'
import { query } from 'ulmus/query'
import { replay, testProgram } from 'ulmus/testing'
import { reactScreen } from 'ulmus/testing/react'
import { expectTypeOf } from 'vitest'

type State = { text: string }
type Action = { type: 'typed'; text: string } | 'cleared'
declare const init: () => Next<State, Action>
declare const initWith: (attrs: { id: number }) => Next<State, Action>
declare const update: (state: State, action: Action) => Next<State, Action>
declare const search: (text: string) => Promise<string[]>
declare const asResult: (id: number) => AsyncResult<string, 'missing'>
declare const asTask: (id: number) => TaskEither<'missing', string>

const app = testProgram({ init, update })
expectTypeOf(app.state).toEqualTypeOf<State>()
app.send({ type: 'typed', text: 'a' })
app.resolve(search, ['elm'], { input: 'e' })
app.resolve(asResult, Result.failure('missing' as const))
app.resolve(asTask, E.right('elm'))
// @ts-expect-error not an action of this program
app.send('other')
// @ts-expect-error not what the function gives
app.resolve(search, 1)
// @ts-expect-error a Result strategy needs a Result
app.resolve(asResult, 'elm')
// @ts-expect-error not an input of the function
app.reject(search, new Error(), { input: 1 })

testProgram({ init: initWith, update }, { id: 1 })
// @ts-expect-error init needs its argument
testProgram({ init: initWith, update })
testProgram({
  init: () => [0, Effect.from({ action: 'add' })],
  update: (count: number, _: 'add') => [count + 1, Effect.none()],
}).send('add')

explore(
  { init, update },
  {
    actions: [{ type: 'typed', text: 'a' }, 'cleared'],
    outcomes: [
      [search, (text) => [[text.toUpperCase()], new Error('offline')]],
      [asTask, (id) => [E.right(id.toFixed()), E.left('missing')]],
    ],
    invariant: (state, { pending }) => pending.some(({ run }) => run === search) || !state.text,
  },
)
const invariant = () => true
explore({ init, update }, { actions: fc.constant('cleared'), invariant })
// @ts-expect-error not an action of this program
explore({ init, update }, { actions: ['other'], invariant })
// @ts-expect-error not what the function gives
explore({ init, update }, { actions: ['cleared'], outcomes: [[search, () => [1]]], invariant })

expectTypeOf(replay({ init: initWith, update }, '')).toEqualTypeOf<State[]>()

const Root = createElmishRootComponent({
  init: initWith,
  update,
  view: ({ text }) => text,
  transformProgram: (run) => insertPanel()(insertDebugger()(run)),
})
query(Root, { id: 1 }).first<HTMLInputElement>('input').select()
query(m('p')).should.have(1, 'p')
query(() => m('p'))
// @ts-expect-error the attrs are required
query(Root)
// @ts-expect-error the wrong attrs
query(Root, { id: 'one' })

const store = insertDebugger({ stateSanitizer: ({ text }: State) => text.length })(runProgram)({
  init,
  update,
})
expectTypeOf(store.getState()).toEqualTypeOf<State>()
// @ts-expect-error the store keeps its Action
store.dispatch('other')

declare const options: EnhancerOptions
insertDebugger(options)
expectTypeOf<keyof DebuggerOptions>().toEqualTypeOf<keyof EnhancerOptions>()

// An input that may be undefined can be left out.
const optional = compose({ init: (attrs?: { id: number }) => [{ id: attrs?.id }] })
const required = compose({ init: (attrs: { id: number }) => [attrs] })
testProgram(optional)
testProgram(optional, { id: 1 })
// @ts-expect-error the id is a number
testProgram(optional, { id: '1' })
// @ts-expect-error it needs its input
testProgram(required)
await explore({ ...optional, browser: {} }, {})
// @ts-expect-error explore has no input to give
await explore({ ...required, browser: {} }, {})
replay(optional, '')
replay({ update: (state: State, _: Action, step = 1) => update(state, step ? 'cleared' : _) }, '')

// A screen's store fits any provider, unless the screen has been given its type.
declare const provide: (store: Store<State, Action>) => null
testProgram({ init, update, screen: reactScreen(provide) })
testProgram({ init, update, screen: reactScreen((store) => provide(store)) })
const apart = { init, update, screen: reactScreen((store) => provide(store)) }
expectTypeOf(testProgram(apart).state).toEqualTypeOf<State>()
expectTypeOf(explore(apart, {})).resolves.toHaveProperty('summary')
// @ts-expect-error the provider is for another program
testProgram({ ...optional, screen: reactScreen(provide) })

const ruled = explore(
  { init, update, server: { init: () => ({ saved: [''] }) } },
  {
    actions: ['cleared'],
    rules: {
      plain: ({ state, before }) => state.text.length >= before.state.text.length,
      full: {
        after: /^typed/,
        when: ({ step }) => step?.texts.Name,
        check: ({ before }) => void expectTypeOf(before.server.saved).toEqualTypeOf<string[]>(),
      },
      // @ts-expect-error not a field of the state
      mistaken: ({ state }) => state.count > 0,
      // @ts-expect-error a rule is synchronous
      waiting: async () => true,
    },
  },
)
expectTypeOf((await ruled).unreached.rules).toEqualTypeOf<readonly string[] | undefined>()

await app.fail(search, { input: 'e', as: 'rate limit' })
await app.disconnect({ silently: true })
await app.stream('words', { values: 1, fails: true })
expectTypeOf(app.hydrate).toEqualTypeOf<(url?: string) => Promise<void>>()
// @ts-expect-error that condition has a step of its own
await app.fail(search, { as: 'frozen tab' })
// @ts-expect-error only fail takes it
await app.answer(search, { as: 'portal' })

const whole = { init, update, browser: {} }
await explore(whole, { conditions: 'all' })
await explore(whole, { conditions: ['hang', 'cleared storage'] })
// @ts-expect-error not a condition
await explore(whole, { conditions: ['slow'] })
testProgram({ ...whole, respond: { attrs: ({ url }) => ({ url }), private: ['token'] } })
// @ts-expect-error on the server, attrs come from the request
testProgram({ ...whole, respond: { attrs: { id: 1 } } })
