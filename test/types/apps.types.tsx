/** @jsxImportSource react */
import { type AsyncResult } from 'ts-railway'
import {
  type ActionOf,
  child,
  Effect,
  type Next,
  runProgram,
  type StateOf,
  Sub,
  type WithContext,
} from 'ulmus'
import { type Cache, createData, type DataAction, resource, write } from 'ulmus/data'
import { explore, type ExploreReport } from 'ulmus/explore'
import { createForm } from 'ulmus/form'
import { createPages } from 'ulmus/pages'
import { Effect as Railway } from 'ulmus/railway'
import { boundary, toProps } from 'ulmus/react'
import { createRouter, type RouteOf } from 'ulmus/router'
import { type TestProgram, testProgram } from 'ulmus/testing'
import { expectTypeOf } from 'vitest'
import * as z from 'zod'

// Data
declare const getName: (id: number, call: WithContext<{ token: string }>) => Promise<string>
declare const getAge: (id: number) => AsyncResult<number, 'missing'>
declare const cache: Cache
const name = resource('name', getName)
const age = resource('age', getAge, { strategy: Railway })
const rename = write('rename', async (input: { id: number; to: string }) => input.to.length, {
  optimistic: ({ id, to }) => name.set(id, to),
  invalidates: () => [age, name.of(1)],
})
const reading = age.read(cache, 1)
if (reading.status === 'ready') expectTypeOf(reading.value).toEqualTypeOf<number>()
if (reading.status === 'failed') expectTypeOf(reading.error).toEqualTypeOf<'missing'>()
// @ts-expect-error the input is a number
name.of('1')
// @ts-expect-error the value is a string
name.set(1, 2)
const sent: Effect<['renamed', number]> = rename.send(
  { id: 1, to: '' },
  { then: (length) => ['renamed', length] },
)
void sent

const data = createData([name, age, rename])
const holder = {
  init: (): Next<{ data: Cache }, DataAction> => [{ data: data.init() }, Effect.none()],
  update: (state: { data: Cache }, _: DataAction): Next<{ data: Cache }, DataAction> => [
    state,
    Effect.none(),
  ],
}
runProgram(data.embed({ ...holder, provide: () => ({ token: '' }) }))
// @ts-expect-error getName needs a token
runProgram(data.embed(holder))
// @ts-expect-error and of the right type
data.embed({ ...holder, provide: () => ({ token: 1 }) })

// Forms
const form = createForm('order', {
  schema: z.object({
    count: z.string().transform(Number),
    rows: z.array(z.object({ on: z.boolean() })),
  }),
  values: { count: '', rows: [] },
  submit: async ({ count }) => (expectTypeOf(count).toEqualTypeOf<number>(), 'saved'),
  done: (reply) => Effect.tell({ type: 'ordered', reply }),
})
const strict = z.object({ n: z.number(), size: z.enum(['s']), ok: z.literal(true), day: z.date() })
createForm('blank', { schema: strict, values: { n: null, size: '', ok: false, day: null } })
// @ts-expect-error Text is no number, not even a blank one.
createForm('blank', { schema: strict, values: { n: '', size: '', ok: false, day: null } })
const mail = createForm('mail', {
  schema: z.object({
    'smtp.port': z.number(),
    logo: z.file(),
    home: z.object({ zip: z.string() }),
  }),
  values: { 'smtp.port': null, logo: null, home: { zip: '' } },
  kinds: { 'smtp.port': 'number' },
  sends: 'changes',
  submit: (changes) => expectTypeOf(changes.home).toEqualTypeOf<{ zip?: string } | undefined>(),
})
expectTypeOf(mail.bind(mail.init()[0], () => {}).field('smtp.port').value).toEqualTypeOf<number>()
const noted = z.object({ title: z.string(), note: z.string().optional() })
type Noted = { title?: string; note?: string | null }
const patch = write('patch', async (edit: { id: number; fields: Noted }) => edit.id)
const editing = { schema: noted, values: { title: '' }, sends: 'changes' } as const
const edit = createForm('edit', {
  ...editing,
  submit: patch,
  toInput(fields, { id }: { id: number }) {
    expectTypeOf(fields).toEqualTypeOf<Noted>()
    return { id, fields }
  },
  done: (reply) => (expectTypeOf(reply).toEqualTypeOf<number>(), Effect.none()),
})
// @ts-expect-error The context lacks the id.
edit.update(edit.init()[0], { type: 'submitted' }, {})
// @ts-expect-error The write wants an id.
createForm('edit', { ...editing, submit: patch, toInput: (fields) => ({ fields }) })
// @ts-expect-error The write wants more than the fields.
createForm('edit', { ...editing, submit: patch })
const bound = form.bind(form.init()[0], () => {})
expectTypeOf(bound.field('count').value).toEqualTypeOf<string>()
for (const { path } of bound.list('rows').rows)
  expectTypeOf(bound.field(`${path}.on`).value).toEqualTypeOf<boolean>()
// @ts-expect-error no such field
bound.field('rows.0.off')
// @ts-expect-error not a list
bound.list('count')
expectTypeOf(testProgram(form).messages).toEqualTypeOf<
  readonly { type: 'ordered'; reply: string }[]
>()
export const inReact = (
  <form {...toProps(bound.attrs)}>
    <input {...toProps(bound.field('count').attrs)} />
  </form>
)

// A level between mentions neither the context nor the message.
const Leaf = {
  update: (
    n: number,
    _: 'go',
    { step }: { step: number },
  ): Next<number, 'go', { type: 'done' }> => [
    n + step,
    Effect.map((): 'go' => 'go', Effect.tell({ type: 'done' })),
  ],
}
const leaf = child('leaf', Leaf)
type Between = { type: 'leaf'; action: 'go' }
const Middle = leaf.embed({
  init: (): Next<{ leaf: number }, Between> => [{ leaf: 0 }, Effect.none()],
  update: (state: { leaf: number }, _: Between): Next<{ leaf: number }, Between> => [
    state,
    Effect.none(),
  ],
})
type Top = { type: 'middle'; action: Between } | { type: 'done' }
const top = {
  init: (): Next<{ middle: StateOf<typeof Middle> }, Top> => [
    { middle: { leaf: 0 } },
    Effect.none(),
  ],
  update: (state: { middle: { leaf: number } }, _: Top): Next<typeof state, Top> => [
    state,
    Effect.none(),
  ],
}
const middle = child('middle', Middle)
runProgram(middle.embed({ ...top, provide: () => ({ step: 1 }), hears: ['done'] }))
// @ts-expect-error nothing hears it
runProgram(middle.embed({ ...top, provide: () => ({ step: 1 }) }))
// @ts-expect-error nothing provides it
runProgram(middle.embed({ ...top, hears: ['done'] }))
testProgram({ ...Middle, context: { step: 1 } })
// @ts-expect-error a child alone needs its context
testProgram(Middle)

// Pages
const router = createRouter({ routes: { home: '/', user: '/users/:id' } })
const User = {
  init: ({ params }: RouteOf<typeof router, 'user'>): Next<{ id: string }, 'poke'> => [
    params,
    Effect.none(),
  ],
  update: (state: { id: string }, _: 'poke'): Next<{ id: string }, 'poke'> => [
    state,
    Effect.none(),
  ],
  view: ({ id }: { id: string }) => <p>{id}</p>,
}
const blank = { view: () => null }
const pages = createPages(
  router,
  { home: blank, user: { load: async () => User }, notFound: blank },
  { boundary },
)
const { current } = pages.init()
if (current?.name === 'user') expectTypeOf(current.state).toEqualTypeOf<{ id: string }>()
export const poke: ActionOf<typeof pages> = { type: 'page', name: 'user', action: 'poke' }
export const shown = <main>{pages.view(pages.init(), () => {})}</main>
// @ts-expect-error the page of another route
createPages(router, { home: User, user: User, notFound: blank })
createPages(router, {
  // @ts-expect-error no such route to redirect to
  home: { page: blank, guard: () => ({ name: 'login' }) },
  user: User,
  notFound: blank,
})

// The test kit
const counter = {
  init: (): Next<number, number> => [0, Effect.none()],
  update: (count: number, by: number): Next<number, number> => [count + by, Effect.none()],
}
const ticking = testProgram({
  ...counter,
  subscriptions: (count) => [
    count > 0 && Sub.every(1, () => 1),
    Sub.from({ key: 'own', start() {} }),
  ],
})
ticking.emit('every', 1)
ticking.emit('own', 1)
ticking.emit(String(1), 1)
// @ts-expect-error no subscription has that key
ticking.emit('evrey', 1)
// @ts-expect-error it has no subscriptions
testProgram(counter).emit('own', 1)
export const annotated: TestProgram<number, number> = ticking

expectTypeOf(explore(counter, { actions: [1], invariant: () => true })).toEqualTypeOf<void>()
expectTypeOf(
  explore(counter, { actions: [1], invariant: () => true, exhaustive: true }),
).toEqualTypeOf<ExploreReport>()
expectTypeOf(
  explore(
    {
      ...counter,
      server: {
        init: () => ['elm'],
        calls: [[getName, (names, id, { token }) => [names, names[id] + token]]],
      },
    },
    { actions: [1], eventually: (count, { server }) => server.length === count },
  ),
).toEqualTypeOf<Promise<ExploreReport>>()
