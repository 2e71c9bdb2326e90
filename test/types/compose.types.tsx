/** @jsxImportSource react */
import { type ActionOf, compose, Effect, type Next, runProgram, type StateOf } from 'ulmus'
import { createData, type Reading, resource } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { boundary, createElmishRootComponent } from 'ulmus/react'
import { createRouter, type RouteOf } from 'ulmus/router'
import { testProgram } from 'ulmus/testing'
import { expectTypeOf } from 'vitest'

const name = resource('name', async (id: number) => `${id}`)

// Rows
const Row = compose({
  init: (id: number) => [{ id, status: 'shut' as 'shut' | 'open' }],
  reads: ({ id }) => ({ one: name.of(id), maybe: id > 0 && name.of(0), all: [name.of(1)] }),
  update: (state, _: 'opened') => [{ ...state, status: 'open' }],
  view(_, __, { reads }) {
    expectTypeOf(reads.one).toEqualTypeOf<Reading<string>>()
    expectTypeOf(reads.maybe).toEqualTypeOf<Reading<string> | undefined>()
    return <li>{reads.all[0].value}</li>
  },
})
const list = compose({
  init: () => [{ ids: [1], picked: null as number | null }],
  parts: {
    data: createData([name]),
    first: { program: Row, input: () => 0 },
    chosen: { program: Row, input: ({ picked }) => picked },
    rows: { program: Row, inputs: ({ ids }) => ids },
  },
  view: (_, __, { parts }) => <ul>{[parts.first, parts.chosen, parts.rows]}</ul>,
})
type RowState = StateOf<typeof Row>
expectTypeOf<StateOf<typeof list>['first']>().toEqualTypeOf<RowState>()
expectTypeOf<StateOf<typeof list>['chosen']>().toEqualTypeOf<RowState | null>()
expectTypeOf<StateOf<typeof list>['rows'][0]['state']>().toEqualTypeOf<RowState>()
export const opened: ActionOf<typeof list> = { type: 'rows', id: 1, action: 'opened' }
runProgram(list).dispatch(opened)
testProgram(list).send(opened)
// @ts-expect-error a row has no such action
testProgram(list).send({ type: 'rows', id: 1, action: 'shut' })

// Nested routes
const router = createRouter({
  routes: {
    about: '/about',
    team: {
      path: '/teams/:team',
      query: { q: '' },
      routes: { member: { path: '/members/:id', query: { tab: 1 } } },
    },
  },
})
expectTypeOf<RouteOf<typeof router, 'member'>['params']>().toEqualTypeOf<{
  readonly team: string
  readonly id: string
}>()
expectTypeOf<keyof RouteOf<typeof router, 'member'>['query']>().toEqualTypeOf<'q' | 'tab'>()
// @ts-expect-error the outer route's param is missing
router.href({ name: 'member', params: { id: 1 } })

const Team = compose({
  init: ({ params }: RouteOf<typeof router, 'team'>) => [params],
  provide: ({ team }) => ({ team }),
  hears: ['left'],
  update: (state, _: { type: 'left' }) => [state],
  view: (_, __, { inner }) => <section>{inner}</section>,
})
const Member = compose({
  uses: {} as { team: string },
  update: (state, _: 'left') => [state, Effect.tell({ type: 'left' })],
  view: (_, __, { context }) => <p>{context.team}</p>,
})
const blank = { view: () => null }

const inside = createPages(
  router,
  { about: blank, team: Team, member: Member, notFound: blank },
  { boundary },
)
createElmishRootComponent(
  compose({ parts: { page: inside }, view: (_, __, { parts }) => <main>{parts.page}</main> }),
)
const outside = createPages(router, { about: Member, team: Team, member: blank, notFound: blank })
// @ts-expect-error outside the layout, nothing provides the team or hears the message
createElmishRootComponent(compose({ parts: { page: outside } }))

const Restless = {
  init: (id: number): Next<number, never> => [id, []],
  update: (id: number): Next<number, never> => [id, []],
  revisit: (_: number, id: number): Next<number, never, { type: 'moved' }> => [
    id,
    Effect.tell({ type: 'moved' }),
  ],
}
const Deaf = compose({
  init: () => [{ id: 1 }],
  parts: { one: { program: Restless, input: ({ id }) => id } },
})
// @ts-expect-error nothing hears the message that only `revisit` tells
createElmishRootComponent(Deaf)
