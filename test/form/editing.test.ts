import { type } from 'arktype'
import { compose, m, runProgram, Sub } from 'ulmus'
import { createData, resource, serverEvent, write } from 'ulmus/data'
import { createForm } from 'ulmus/form'
import { testProgram } from 'ulmus/testing'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import * as z from 'zod'

const save = (_input: any): Promise<any> => new Promise(() => {})

/** A form with the one field `x`, in a parent that provides an id. `loaded` replaces `values`. */
function start(schema, values: object, options: object = {}, loaded: object = {}) {
  const form: any = createForm('one', { schema, values, submit: save, ...options } as any)
  const program = (compose as any)({
    parts: { data: createData([patch]), form: { program: form, input: () => loaded } },
    provide: () => ({ id: 7 }),
    view: (_, __, { parts: { form } }) =>
      m(
        'form',
        form.attrs,
        m('input', form.field('x').attrs),
        form.errors.map(({ message }) => m('p', message)),
        m('button', 'Save'),
      ),
  })
  const errors: unknown[] = []
  const app: any = testProgram({ ...program, browser: {}, onError: (error) => errors.push(error) })
  const shown = () => app.page.find('p').map(({ text }) => text)
  /** What is sent after `x` was typed in and emptied, or else the errors that show. */
  const emptied = async () => {
    await app.type('x', '1')
    await app.submit('Save', { x: '' })
    return app.pending[0]?.input ?? shown()
  }
  return { app, errors, shown, emptied, dirty: () => form.dirty(app.state.form) }
}

const patch = write('patch', save)
const zod = (x) => z.object({ x })
const changes = { sends: 'changes' }

describe('a field that is typed in and emptied', () => {
  test.each([
    ['an optional text', zod(z.string().optional()), {}],
    ['a nullable text', zod(z.string().nullable()), { x: null }],
    ['an optional email', zod(z.email().optional()), {}],
    [
      'an optional email of Valibot',
      v.object({ x: v.optional(v.pipe(v.string(), v.email())) }),
      {},
    ],
    ['an optional choice', zod(z.enum(['a']).optional()), {}],
    ['an optional number', zod(z.number().optional()), {}],
    ['a text that starts empty', zod(z.string().optional()), { x: '' }],
  ])('is as it was at first: %s', async (_, schema, values) => {
    const { emptied, dirty } = start(schema, values, changes)
    expect(await emptied()).toStrictEqual({})
    expect(dirty()).toBe(false)
  })

  test.each([
    ['an optional text', zod(z.string().optional()), 'a', ''],
    ['an optional email', zod(z.email().optional()), 'a@example.com', null],
    ['a nullable choice', zod(z.enum(['a']).nullable()), 'a', null],
    ['an optional number', zod(z.number().optional()), 5, null],
    ['an optional number of Valibot', v.object({ x: v.optional(v.number()) }), 5, null],
    ['a coerced number', zod(z.coerce.number().optional()), 5, null],
    ['an optional date', zod(z.date().optional()), new Date(0), null],
  ])('is a change that survives JSON, if it had a value: %s', async (_, schema, x, sent) => {
    const { emptied, dirty } = start(schema, {}, changes, { x })
    expect(JSON.parse(JSON.stringify(await emptied()))).toEqual({ x: sent })
    expect(dirty()).toBe(true)
  })

  test.each([
    ['is required', zod(z.string().min(1, 'Give it.')), {}],
    ['is declared as a text', zod(z.string().min(1, 'Give it.')).partial(), { x: '' }],
  ])('is still refused if it %s', async (_, schema, values) => {
    expect(await start(schema, values, {}, { x: 'a' }).emptied()).toEqual(['Give it.'])
  })
})

describe.each<[string, unknown, unknown, object]>([
  ["ArkType's number", type({ 'x?': 'number' }), 5, {}],
  ["ArkType's email", type({ 'x?': 'string.email' }), 'a@example.com', {}],
  ["ArkType's date", type({ 'x?': 'Date' }), new Date(0), {}],
  ["Valibot's asynchronous number", v.objectAsync({ x: v.optional(v.number()) }), 5, {}],
  ["Valibot's exact number", v.object({ x: v.exactOptional(v.number()) }), 5, {}],
  [
    "Valibot's asynchronous email, which may be null",
    v.objectAsync({ x: v.nullable(v.pipe(v.string(), v.email())) }),
    'a@example.com',
    { x: null },
  ],
])('%s, when optional and empty,', (_, schema, x, sent) => {
  /** What is submitted, once an asynchronous schema has answered. */
  async function submitted(values: object, options = {}, text?: string) {
    const submit = vi.fn()
    const form: any = createForm('one', { schema, values: {}, submit, ...options } as any)
    const store: any = runProgram({ ...form, init: () => form.init(values) })
    const view = () => form.bind(store.getState(), store.dispatch)
    if (text !== undefined)
      view()
        .field('x')
        .attrs.oninput({ currentTarget: { type: 'text', value: text } })
    store.dispatch({ type: 'blurred', path: 'x' })
    expect(view().errors).toEqual([])
    store.dispatch({ type: 'submitted' })
    await vi.waitUntil(() => !view().submitting)
    store.stop()
    return submit.mock.calls[0]?.[0] ?? view().errors
  }

  test('is sent as the schema wants it', async () => {
    expect(await submitted({ x }, {}, '')).toStrictEqual(sent)
    expect(await submitted({ x: null })).toStrictEqual(sent)
  })

  test('is a change only if it had a value', async () => {
    expect(await submitted({ x }, changes, '')).toStrictEqual({ x: null })
    expect(await submitted({ x: null }, changes)).toStrictEqual({})
  })
})

describe('toInput', () => {
  const schema = z.object({ x: z.string(), y: z.string() })
  const values = { x: 'a', y: 'b' }
  const toInput = (fields, { id }) => ({ id, fields })

  test.each([
    ['a write', patch],
    ['a function', save],
  ])('gives %s the changes with an id, and the form waits for the server', async (_, submit) => {
    const { app, shown, dirty } = start(schema, values, { ...changes, submit, toInput })
    await app.submit('Save', { x: 'c' })
    expect(app.pending).toEqual([{ run: save, input: { id: 7, fields: { x: 'c' } } }])
    app.reject(save, new Error('Refused'))
    expect([shown(), dirty()]).toEqual([['Refused'], true])
    await app.submit('Save')
    app.resolve(save, null, { input: { id: 7, fields: { x: 'c' } } })
    expect([shown(), dirty()]).toEqual([[], false])
  })

  test('that throws ends the submit as a failure', async () => {
    const fault = new Error('No id')
    const toInput = () => {
      throw fault
    }
    const { app, shown, errors } = start(schema, values, { toInput })
    await app.submit('Save')
    expect([shown(), errors, app.state.form.status]).toEqual([['No id'], [fault], 'editing'])
  })

  test('is refused without a submit', () => {
    expect(() => start(schema, values, { toInput, submit: undefined })).toThrow('needs a submit')
  })
})

describe('a form that follows the record that its write changes', () => {
  const load = (): Promise<any> => new Promise(() => {})
  const record = resource('record', load)
  const assign = (fields: any) => record.change(undefined, (old) => ({ ...old, ...fields }))
  const edit = write('edit', save, { optimistic: assign })
  const pushed = serverEvent('pushed', assign)

  /** Submits `x`, and hears of someone else's `y` before the answer. */
  function submit() {
    const form: any = createForm('one', {
      schema: z.object({ x: z.string(), y: z.string() }),
      values: { x: '', y: '' },
      sends: 'changes',
      submit: edit,
    })
    const app: any = testProgram(
      (compose as any)({
        parts: { data: createData([record, edit, pushed]), form },
        reads: () => ({ record: record.of() }),
        update: (state, { fields }) => [state, pushed.apply(fields)],
        subscriptions: (_, { reads: { record } }) =>
          record.value &&
          Sub.watch(record.value, (values) => ({ type: 'form', action: form.fill(values) })),
      }),
    )
    app.resolve(load, { x: 'old', y: 'old' })
    app.send({ type: 'form', action: { type: 'changed', values: { x: 'mine' } } })
    app.send({ type: 'form', action: { type: 'submitted' } })
    app.send({ type: 'heard', fields: { y: 'theirs' } })
    return { app, seen: () => [app.state.form.values, form.changes(app.state.form)] }
  }

  test('keeps the edit when the write is refused and rolled back', () => {
    const { app, seen } = submit()
    app.reject(save, new Error('Refused'))
    expect(seen()).toEqual([{ x: 'mine', y: 'theirs' }, { x: 'mine' }])
  })

  test("does not take someone else's change for the user's own after a success", () => {
    const { app, seen } = submit()
    app.resolve(save, null)
    expect(seen()).toEqual([{ x: 'mine', y: 'theirs' }, {}])
  })
})
