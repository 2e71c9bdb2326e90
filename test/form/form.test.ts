import { m } from 'ulmus'
import { createForm } from 'ulmus/form'
import { testProgram } from 'ulmus/testing'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import * as z from 'zod'

const never = (): Promise<any> => new Promise(() => {})
const save = (_output: any) => never()
const isTaken = (_name: string) => never()

const schemas = {
  zod: z.object({
    name: z.string().trim().min(2, 'Too short'),
    age: z.string().regex(/^\d*$/, 'Digits').transform(Number),
    home: z.object({ city: z.string() }),
    pets: z.array(z.object({ name: z.string().min(1, 'Name it') })),
    agreed: z.boolean(),
    size: z.string(),
    pin: z.string(),
  }),
  valibot: v.object({
    name: v.pipe(v.string(), v.trim(), v.minLength(2, 'Too short')),
    age: v.pipe(v.string(), v.regex(/^\d*$/, 'Digits'), v.transform(Number)),
    home: v.object({ city: v.string() }),
    pets: v.array(v.object({ name: v.pipe(v.string(), v.minLength(1, 'Name it')) })),
    agreed: v.boolean(),
    size: v.string(),
    pin: v.string(),
  }),
}
const values = {
  name: '',
  age: '',
  home: { city: '' },
  pets: [],
  agreed: false,
  size: 's',
  pin: '',
}

function start(schema, options = {}) {
  const form: any = createForm('person', { schema, values, submit: save, ...options })
  const view = ({ dispatch, ...state }) => {
    const { attrs, field, list } = form.bind(state, dispatch)
    const input = (path, selector = 'input') =>
      m(selector, { ...field(path).attrs, 'aria-label': path })
    return m(
      'form',
      attrs,
      ['name', 'age', 'home.city', 'agreed'].map((path) => input(path)),
      input('pin', 'input[type=password]'),
      m('input[aria-label=large]', field('size').option('l')),
      list('pets').rows.map(({ path }) => input(`${path}.name`)),
      m('button', 'Save'),
      m('button[type=reset]', 'Reset'),
    )
  }
  const app: any = testProgram({ ...form, view, browser: {} })
  const bound = () => form.bind(app.state, app.send)
  const key = (path, value) => bound().field(path).set(value)
  return { app, form, bound, key, errors: (path) => bound().field(path).errors }
}

describe.each(Object.entries(schemas))('with %s', (_, schema) => {
  test("what is typed is kept, and the submit gets the schema's output", async () => {
    const { app } = start(schema)
    await app.click('checkbox', 'agreed')
    await app.click('radio', 'large')
    await app.submit('Save', { name: ' Elm ', age: '007', 'home.city': 'Oulu' })
    expect(app.state.values).toMatchObject({ name: ' Elm ', age: '007' })
    const input = {
      ...values,
      name: 'Elm',
      age: 7,
      home: { city: 'Oulu' },
      agreed: true,
      size: 'l',
    }
    expect(app.pending).toEqual([{ run: save, input }])
  })

  test('an error shows after a blur or a submit, and clears as the user types', async () => {
    const { app, bound, key, errors } = start(schema)
    key('age', 'x')
    expect(bound().errors).toEqual([])
    await app.type('age', 'xy')
    expect(bound().field('age').attrs).toMatchObject({
      name: 'age',
      'aria-invalid': 'true',
      'aria-describedby': 'person-age-error',
    })
    expect([errors('age'), errors('name')]).toEqual([['Digits'], []])
    await app.submit('Save')
    expect([errors('name'), app.pending]).toEqual([['Too short'], []])
    key('name', 'El')
    key('name', 'E')
    expect(errors('name')).toEqual([])
  })

  test('rows are added, moved and removed, and their keys and errors go with them', async () => {
    const { app, bound, errors } = start(schema)
    for (const name of ['', 'b', 'c']) bound().list('pets').add({ name })
    await app.submit('Save')
    bound().list('pets').move(0, 2)
    bound().list('pets').remove(0)
    bound().list('pets').add({ name: '' }, 0)
    expect(
      bound()
        .list('pets')
        .rows.map(({ key, value }) => [key, value.name]),
    ).toEqual([
      [3, ''],
      [2, 'c'],
      [0, ''],
    ])
    expect([0, 1, 2].map((row) => errors(`pets.${row}.name`))).toEqual([[], [], ['Name it']])
  })
})

const { zod } = schemas

test("a second submit is ignored, and a failure loses nothing and lands the server's errors", async () => {
  const { app, bound, key } = start(zod, { errors: (error) => error })
  await app.submit('Save', { name: 'Elm' })
  await app.submit('Save')
  expect([app.pending.length, bound().submitting]).toEqual([1, true])
  app.reject(save, { name: 'Taken', quota: ['Full'] })
  expect(bound().errors).toMatchObject([
    { path: 'name', message: 'Taken' },
    { path: null, message: 'Full' },
  ])
  expect([app.state.values.name, bound().submitting]).toEqual(['Elm', false])
  key('name', 'Oak')
  expect(bound().errors).toMatchObject([{ message: 'Full' }])
})

test('a failure without messages still says something', async () => {
  const { app, bound } = start(zod, { errors: () => ({}) })
  await app.submit('Save', { name: 'Elm' })
  app.reject(save, new Error('Offline'))
  expect(bound().errors).toMatchObject([{ path: null, message: 'Offline' }])
})

test.each([
  [false, 'Elm'],
  [true, ''],
])(
  'after a success with clears: %s the form is clean, but for what was typed meanwhile',
  async (clears, name) => {
    const { app, form, key } = start(zod, { clears })
    await app.submit('Save', { name: 'Elm' })
    expect(form.dirty(app.state)).toBe(true)
    app.resolve(save, null)
    expect([form.dirty(app.state), app.state.values.name]).toEqual([false, name])
    await app.submit('Save', { name: 'Oak' })
    key('age', '3')
    app.resolve(save, null)
    expect([form.dirty(app.state), app.state.values.age]).toEqual([true, '3'])
  },
)

test('late first values keep the edits, and a reset goes back to them', async () => {
  const { app, form, key } = start(zod)
  key('name', 'Mine')
  app.send(form.fill({ name: 'Elm', age: '9' }))
  expect(app.state.values).toMatchObject({ name: 'Mine', age: '9' })
  await app.click('button', 'Reset')
  expect([app.state.values.name, form.dirty(app.state)]).toEqual(['Elm', false])
})

test('a check is debounced, drops a stale answer, and holds a submit', async () => {
  const { app, key, errors } = start(zod, { checks: { name: isTaken } })
  for (const name of ['E', 'El', 'Elm']) key('name', name)
  app.advance(300)
  expect(app.pending).toEqual([{ run: isTaken, input: 'Elm' }])
  key('name', 'Oak')
  await app.submit('Save')
  expect(app.pending).toEqual([{ run: isTaken, input: 'Oak' }])
  app.resolve(isTaken, 'Taken')
  expect([errors('name'), app.pending]).toEqual([['Taken'], []])
  await app.submit('Save', { name: 'Ash' })
  app.resolve(isTaken, undefined)
  expect(app.pending).toMatchObject([{ run: save, input: { name: 'Ash' } }])
})

test('an asynchronous schema is debounced too', async () => {
  const check = vi.fn(async (name) => name !== 'Taken')
  const schema = v.objectAsync({
    ...schemas.valibot.entries,
    name: v.pipeAsync(v.string(), v.checkAsync(check, 'Taken')),
  })
  const { app, key, errors } = start(schema)
  const answer = async () =>
    app.resolve(app.pending[0].run, await app.pending[0].run(app.pending[0].input))
  for (const name of ['T', 'Ta', 'Tak', 'Taken']) key('name', name)
  await app.submit('Save')
  await answer()
  expect([errors('name'), check.mock.calls.flat()]).toEqual([['Taken'], ['T', 'Taken']])
  await app.submit('Save', { name: 'Free' })
  await answer()
  expect(app.pending).toMatchObject([{ run: save, input: { name: 'Free' } }])
})

test('a missing part is explained', () => {
  expect(() => createForm('a', { values } as any)).toThrow('createForm needs a schema')
  expect(() => createForm({ schema: zod, values } as any, undefined as any)).toThrow('needs an id')
})
