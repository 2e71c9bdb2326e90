/** @jsxImportSource react */
import type { Component } from 'svelte'
import { compose, type Dispatch, Effect, type Next, runProgram } from 'ulmus'
import {
  createData,
  type ListReading,
  pagedList,
  type PageRequest,
  type Reading,
  resource,
  serveComponents,
  write,
} from 'ulmus/data'
import { createForm, type FormView, keyedForms } from 'ulmus/form'
import * as react from 'ulmus/react'
import * as svelte from 'ulmus/svelte'
import * as vue from 'ulmus/vue'
import { expectTypeOf } from 'vitest'
import { defineComponent, h, ref } from 'vue'
import * as z from 'zod'

type Tree = { id: number; name: string }
declare function getTree(id: number): Promise<Tree>
declare function getGrove(
  request: PageRequest<number, string>,
): Promise<{ trees: string[]; next: string | null }>
declare function putTree(tree: Tree): Promise<Date>

const tree = resource('tree', getTree)
const grove = pagedList('grove', getGrove, {
  rows: (page) => page.trees,
  id: (name) => name,
  next: (page) => page.next,
})
const save = write('save', putTree)
const data = createData([tree, grove, save])
const schema = z.object({ name: z.string() })
const search = createForm('search', { schema, values: { name: '' } })
const rename = createForm('rename', {
  schema,
  values: { name: '' },
  toInput: ({ name }, { key }: { key: number }) => ({ id: key, name }),
  submit: save,
})
const app = compose({
  init: () => [{ count: 0, ids: [1] }],
  parts: { data, components: serveComponents(data), search, rename: keyedForms(rename) },
  update: (state, _: 'counted') => [state],
})
type Named = FormView<{ name: string }>

{
  const { Provider, useDispatch, useForm, useRead, useSelector, useWrite } =
    react.createProvider(app)
  expectTypeOf(useSelector(({ count }) => count)).toEqualTypeOf<number>()
  useDispatch()('counted')
  // @ts-expect-error It is no action of the program's.
  useDispatch()('felled')
  expectTypeOf(useRead(tree.of(1))).toEqualTypeOf<Reading<Tree>>()
  expectTypeOf(useRead(Math.random() > 0.5 && tree.of(1))).toEqualTypeOf<
    Reading<Tree> | undefined
  >()
  expectTypeOf(useRead([tree.of(1), save.waiting])).toEqualTypeOf<
    readonly [Reading<Tree>, readonly Tree[]]
  >()
  expectTypeOf(useRead([1].map(tree.of))[0]).toEqualTypeOf<Reading<Tree>>()
  expectTypeOf(useRead(grove.of(1))).toExtend<ListReading<string>>()
  expectTypeOf(useRead(grove.of(1)).loadNext).toEqualTypeOf<() => void>()
  // @ts-expect-error A resource is no need.
  useRead(tree)
  useWrite(save).send({ id: 1, name: '' }, { then: (date) => date.getTime() })
  // @ts-expect-error The input lacks a name.
  useWrite(save).send({ id: 1 })
  expectTypeOf(useForm('search')).toEqualTypeOf<Named>()
  expectTypeOf(useForm('rename', 1, { name: '' })).toEqualTypeOf<Named>()
  // @ts-expect-error It has a copy for each key.
  useForm('rename')
  // @ts-expect-error The form has no such field.
  useForm('rename', 1, { title: '' })
  // @ts-expect-error It is no form.
  useForm('ids', 1)
  void [<Provider>a</Provider>, <Provider store={runProgram(app)} />]
  const other = runProgram({ init: () => [0, []], update: (count: number) => [count, []] })
  // @ts-expect-error The store is of another program.
  void (<Provider store={other} />)
}

{
  const { Provider, useForm, useRead, useSelector, useWrite } = vue.createProvider(app)
  expectTypeOf(useSelector(({ count }) => count).value).toEqualTypeOf<number>()
  expectTypeOf(useRead(() => tree.of(1)).value).toEqualTypeOf<Reading<Tree>>()
  expectTypeOf(useWrite(save).value).toEqualTypeOf<Date | undefined>()
  expectTypeOf(useForm('rename', ref(1), () => ({ name: '' })).value).toEqualTypeOf<Named>()
  h(Provider, { store: runProgram(app) })
}

{
  const { provide, useForm, useRead, useSelector, useWrite } = svelte.createProvider(app)
  expectTypeOf(useSelector(({ count }) => count).current).toEqualTypeOf<number>()
  expectTypeOf(useRead(() => tree.of(1)).current).toEqualTypeOf<Reading<Tree>>()
  expectTypeOf(useWrite(save).value).toEqualTypeOf<Date | undefined>()
  expectTypeOf(useForm('search').current).toEqualTypeOf<Named>()
  provide()
  provide({ store: runProgram(app) })
}

type State = { count: number }
const counter = {
  init: ({ start }: { start: number }): Next<State, 'counted'> => [{ count: start }, Effect.none()],
  update: (state: State, _: 'counted'): Next<State, 'counted'> => [state, Effect.none()],
}
const { Provider } = react.createProvider(counter)
void (<Provider attrs={{ start: 1 }} />)
// @ts-expect-error `init` needs its attrs.
void (<Provider />)
// @ts-expect-error The same.
svelte.createProvider(counter).provide()
// @ts-expect-error Nothing serves its reads.
react.createProvider(compose({ parts: { components: serveComponents(data) } }))

type ViewProps = { count: number; dispatch: Dispatch<'counted'> }
const VueCounter = vue.createElmishRootComponent({
  ...counter,
  view: defineComponent((_: ViewProps) => () => null),
})
h(VueCounter, { start: 1 })
// @ts-expect-error `start` is a number.
h(VueCounter, { start: '1' })
const ofText = defineComponent((_: { count: string }) => () => null)
// @ts-expect-error `count` is a number.
vue.createElmishRootComponent({ ...counter, view: ofText })

declare const good: Component<ViewProps>
declare const bad: Component<{ count: string }>
expectTypeOf(svelte.createElmishRootComponent({ ...counter, view: good })).toEqualTypeOf<
  Component<{ start: number }>
>()
// @ts-expect-error `count` is a number.
svelte.createElmishRootComponent({ ...counter, view: bad })
