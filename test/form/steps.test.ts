import { compose, m } from 'ulmus'
import { createForm, inSteps, withResets } from 'ulmus/form'
import { replay, testProgram } from 'ulmus/testing'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'

const save = (_output: any): Promise<any> => new Promise(() => {})
const isTaken = (_name: string): Promise<any> => new Promise(() => {})
const given = z.string().min(1, 'Missing')
const plain = z.object({ name: given, home: z.object({ city: given }), note: given })
const FIELDS = ['name', 'home.city', 'note']

function start(schema: any, options = {}) {
  const values = { name: '', home: { city: '' }, note: '' }
  const errors = (error) => error
  const form: any = createForm('person', { schema, values, submit: save, errors, ...options })
  const program = (compose as any)({
    parts: { form: (inSteps as any)(form, [['name'], ['home'], []]) },
    view: (_, __, { parts: { form } }) =>
      m(
        'form',
        form.attrs,
        [
          m('input', {
            ...form.field(FIELDS[form.step]).attrs,
            key: form.step,
            'aria-label': 'Field',
          }),
        ],
        form.errors.map(({ path, message }) => m('p', `${path}: ${message}`)),
        m('button[type=button]', { onclick: form.back }, 'Back'),
        m('button[type=reset]', 'Reset'),
        m('button', { 'aria-label': 'Go' }, form.isLastStep ? 'Send' : 'Next'),
      ),
  })
  const app: any = testProgram({ ...program, browser: {} })
  async function press(name: string) {
    await app.click('button', name)
    for (let call; (call = app.pending.find(({ run }) => run.name === 'validate'));)
      app.resolve(call.run, await call.run(call.input))
  }
  async function enter(...texts: string[]) {
    for (const text of texts) {
      await app.type('Field', text)
      await press('Go')
    }
  }
  /** The field that shows, whether it has the focus, and the errors. */
  const seen = async () => (
    await app.refocus(),
    [
      app.page.find('input')[0].attrs.name,
      app.page.focused?.attrs['aria-label'] === 'Field',
      ...app.page.find('p').map(({ text }) => text),
    ]
  )
  return { app, program, press, enter, seen }
}

describe.each([
  ['a plain', plain],
  ['an asynchronous', plain.refine(async () => true)],
])('a form in steps with %s schema', (_, schema) => {
  test('checks only the step that shows, and sends once, from the last', async () => {
    const { app, program, press, enter, seen } = start(schema)
    await press('Go')
    expect(await seen()).toEqual(['name', true, 'name: Missing'])
    await enter('Ada')
    expect(await seen()).toEqual(['home.city', true])
    await enter('Rome')
    await app.type('Field', 'Hello')
    await press('Back')
    await press('Go')
    expect([await seen(), app.pending]).toEqual([['note', true], []])
    await press('Go')
    expect(app.pending).toMatchObject([
      { run: save, input: { name: 'Ada', home: { city: 'Rome' }, note: 'Hello' } },
    ])
    await press('Back')
    expect(app.state.form.step).toBe(2)
    app.resolve(save, null)
    expect(app.state.form.step).toBe(0)
    expect(replay(program, app.history()).at(-1)).toEqual(app.state)
  })

  test("goes to the first step that the server refuses, and keeps a later step's error", async () => {
    const { app, enter, seen } = start(schema)
    await enter('Ada', 'Rome', 'Hello')
    app.reject(save, { 'home.city': 'Too far', name: 'Taken' })
    expect((await seen()).slice(0, 2)).toEqual(['name', true])
    await enter('Bea')
    expect(await seen()).toEqual(['home.city', true, 'home.city: Too far'])
  })

  test('goes back to a field that has become wrong behind it', async () => {
    const { app, enter, seen } = start(schema)
    await enter('Ada', 'Rome')
    app.send({ type: 'form', action: { type: 'changed', values: { name: '' } } })
    await enter('Hello')
    expect([await seen(), app.pending]).toEqual([['name', true, 'name: Missing'], []])
  })
})

test('a failure of no field stays on the last step, and a reset goes to the first', async () => {
  const { app, press, enter, seen } = start(plain)
  await enter('Ada', 'Rome', 'Hello')
  app.reject(save, { '': 'Down' })
  expect(await seen()).toEqual(['note', false, 'null: Down'])
  await press('Reset')
  await press('Back')
  expect(app.state.form).toMatchObject({ step: 0, values: { name: '' } })
})

test("a step waits for the server's check, and an edit meanwhile withdraws it", async () => {
  const { app, enter, seen } = start(plain, { checks: { name: isTaken } })
  await enter('Ada')
  app.resolve(isTaken, 'Taken')
  expect(await seen()).toEqual(['name', true, 'name: Taken'])
  await enter('Bea')
  await app.type('Field', 'Cy')
  app.advance(300)
  app.resolve(isTaken, null)
  expect(app.state.form.step).toBe(0)
  await enter('Di')
  app.resolve(isTaken, null)
  expect(await seen()).toEqual(['home.city', true])
})

test('steps that are not lists of fields are refused', () => {
  const form = createForm('a', { schema: z.object({ a: given }), values: { a: '' } })
  expect(() => inSteps(form, ['a'] as any)).toThrow(/a list of fields for each step/)
})

describe('a field that depends on another', () => {
  const row = { tree: 'oak', size: 'tall' }
  const values = { home: { land: 'it', city: 'Rome' }, street: 'Corso', rows: [row, row] }
  const form: any = (withResets as any)(createForm('a', { schema: z.any(), values }), {
    'home.land': { 'home.city': '' },
    'home.city': { street: '' },
    'rows.0.tree': { 'rows.0.size': null },
  })
  const after = (action) => form.update(form.init()[0], action)[0].values
  const changed = (values) => after({ type: 'changed', values })

  test('is reset, and so is one that depends on it', () => {
    const expected = { home: { land: 'fr', city: '' }, street: '' }
    expect(changed({ 'home.land': 'fr' })).toMatchObject(expected)
  })

  test('is reset in its own row only', () => {
    expect(changed({ 'rows.1.tree': 'elm' }).rows).toEqual([row, { tree: 'elm', size: null }])
  })

  test('stays if the other keeps its value, if both are set together, or if they load', () => {
    const home = { land: 'fr', city: 'Rome' }
    expect(changed({ 'home.land': 'it' })).toEqual(values)
    expect(changed({ home })).toEqual({ ...values, home })
    expect(after(form.fill({ home }))).toEqual({ ...values, home })
  })
})
