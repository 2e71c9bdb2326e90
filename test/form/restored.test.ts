import { compose, Effect, runProgram } from 'ulmus'
import { createData, write } from 'ulmus/data'
import { createForm } from 'ulmus/form'
import { testProgram } from 'ulmus/testing'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'

const save = (_input: any): Promise<any> => new Promise(() => {})
const isTaken = (_name: string): Promise<any> => new Promise(() => {})
const add = write('add', save)
const INTERRUPTED = { '': ['The form was interrupted, and may not have been sent.'] }

function build(options: object): any {
  const schema = z.object({ name: z.string() })
  const form = createForm('one', { schema, values: { name: '' }, ...options } as any)
  const data = createData([add], { onFailure: () => ({ type: 'failed' }) })
  return (compose as any)({ parts: { data, form }, update: (state) => [state] })
}

const typed = { type: 'form', action: { type: 'changed', values: { name: 'Elm' } } }
const submitted = { type: 'form', action: { type: 'submitted' } }

/** Starts the program again from the state that these actions lead to, as a saved state does. */
function restore(program, ...actions): any {
  const before: any = testProgram(program)
  for (const action of actions) before.send(action)
  const state = { ...program.init()[0], form: JSON.parse(JSON.stringify(before.state.form)) }
  return testProgram({ ...program, init: () => [state, []] })
}

describe.each([
  ['a function', save],
  ['a write', add],
])('a submit by %s', (_, submit) => {
  test('fails when its state is restored, keeps the text, and can be made again', () => {
    const app = restore(build({ submit }), typed, submitted)
    expect(app.state.form).toMatchObject({ status: 'editing', refusals: INTERRUPTED })
    expect(app.pending).toEqual([])
    app.send(submitted)
    expect(app.pending).toEqual([{ run: save, input: { name: 'Elm' } }])
    app.resolve(save, null)
    expect(app.state.form).toMatchObject({ status: 'editing', first: { name: 'Elm' } })
  })

  test('fails when its state is put into a program that runs, as by an import', () => {
    const store: any = runProgram(build({ submit }))
    store.dispatch(submitted)
    const sending = store.getState()
    expect(sending.form.status).toBe('sending')
    const other: any = runProgram(build({ submit }))
    other.setState(sending)
    expect(other.getState().form).toMatchObject({ status: 'editing', refusals: INTERRUPTED })
    expect(store.getState()).toBe(sending)
    store.stop()
    other.stop()
  })
})

test('a submit that has ended does not hide a later restore', async () => {
  const store: any = runProgram(build({ submit: async () => {} }))
  store.dispatch(submitted)
  const sending = store.getState()
  await expect.poll(() => store.getState().form.status).toBe('editing')
  store.setState(sending)
  expect(store.getState().form).toMatchObject({ status: 'editing', refusals: INTERRUPTED })
  store.stop()
})

test.each([
  ['typing', [typed]],
  ['a submit', [typed, submitted]],
])('a check that %s waited for is made again, and nothing is sent unasked', (_, actions) => {
  const app = restore(build({ submit: save, checks: { name: isTaken } }), ...actions)
  expect(app.pending).toEqual([{ run: isTaken, input: 'Elm' }])
  app.resolve(isTaken, null)
  expect([app.state.form.checking, app.state.form.status, app.pending]).toEqual([{}, 'editing', []])
})

test('what was typed during a submit is unsaved again, if its success was cut short', () => {
  const program = build({ submit: save, done: () => Effect.from({ promise: save, input: 1 }) })
  const meanwhile = { type: 'form', action: { ...typed.action, meanwhile: true } }
  const succeeded = { type: 'form', action: { type: 'succeeded', reply: null } }
  const app = restore(program, submitted, meanwhile, succeeded)
  expect(app.actions).toEqual([{ type: 'form', action: { type: 'finished' } }])
  expect(app.state.form).not.toHaveProperty('meanwhile')
})

describe('in a keyed list of one form', () => {
  const schema = z.object({ name: z.string() })
  const form = createForm('row', { schema, values: { name: '' }, submit: save })
  const program = (compose as any)({
    parts: { rows: { program: form, inputs: () => [{ id: 1 }, { id: 2 }] } },
  })
  const submitIn = (store, id) => store.dispatch({ type: 'rows', id, action: submitted.action })
  const statuses = (store) => store.getState().rows.map(({ state }) => state.status)

  test.each([
    [[2], ['editing', 'editing']],
    [
      [1, 2],
      ['sending', 'editing'],
    ],
  ])("a restored submit of the rows %j ends, while row 1's own is in flight", (ids, expected) => {
    const [before, store]: any[] = [runProgram(program), runProgram(program)]
    for (const id of ids) submitIn(before, id)
    submitIn(store, 1)
    store.setState(before.getState())
    expect(statuses(store)).toEqual(expected)
    expect(store.getState().rows[1].state.refusals).toEqual(INTERRUPTED)
    for (const one of [before, store]) one.stop()
  })

  test('a submit that is in flight goes on when its state is put back', () => {
    const store: any = runProgram(program)
    const first = store.getState()
    submitIn(store, 2)
    const sending = store.getState()
    store.setState(first)
    store.setState(sending)
    expect(statuses(store)).toEqual(['editing', 'sending'])
    store.stop()
  })
})
