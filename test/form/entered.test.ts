import { type } from 'arktype'
import fc from 'fast-check'
import { Effect, m, runProgram } from 'ulmus'
import { createForm } from 'ulmus/form'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { testProgram } from 'ulmus/testing'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import '../support/seed'

const save = (_output: any): Promise<any> => new Promise(() => {})

/** A form with a control for each of `controls`, which has the selectors by path. */
function start(schema, values, controls: Record<string, string> = { x: 'input' }, options = {}) {
  const form: any = createForm('one', { schema, values, submit: save, ...options } as any)
  const view = ({ dispatch, ...state }) => {
    const { attrs, field } = form.bind(state, dispatch)
    const inputs = Object.entries(controls).map(([path, tag]) => m(tag, field(path).attrs))
    return m('form', attrs, inputs, m('button', 'Save'))
  }
  const app: any = testProgram({ ...form, view, browser: {} })
  const field = (path = 'x') => form.bind(app.state, app.send).field(path)
  /** What is sent, or else the errors that show. */
  const outcome = async (texts = {}) => {
    await app.submit('Save', texts)
    return app.pending[0]?.input ?? form.bind(app.state, app.send).errors.map((one) => one.message)
  }
  return { app, form, field, outcome }
}

describe('a number on a text input', () => {
  const schema = z.object({ x: z.number().optional() })

  test.each([
    ['12.50', 12.5],
    ['0.05', 0.05],
    ['-3', -3],
    ['12,50', 12.5],
    ['0,125', 0.125],
    [' +.5 ', 0.5],
    ['7.', 7],
    ['1e3', 1000],
    ['  ', undefined],
  ])('%j stays as typed, and %j is sent', async (text, x) => {
    const { outcome, field } = start(schema, { x: 1 })
    expect(await outcome({ x: text })).toEqual({ x })
    expect(field().attrs.value).toBe(text)
  })

  test.each([
    '5-',
    '-',
    '.',
    '1,250',
    '1,250.5',
    '1 2',
    '0x10',
    'Infinity',
    '1e999',
    '1e-999',
    '9007199254740993',
  ])('%j is an error, and unsaved work', async (text) => {
    const { app, form, outcome, field } = start(schema, {})
    expect(await outcome({ x: text })).toEqual(['Enter a valid number.'])
    expect([field().attrs.value, field().dirty, form.dirty(app.state)]).toEqual([text, true, true])
    expect(form.bind(app.state, app.send).errors[0].path).toBe('x')
  })

  test('every number reads back from how it prints', () =>
    fc.assert(
      fc.asyncProperty(fc.double({ noNaN: true, noDefaultInfinity: true }), async (x) => {
        expect((await start(schema, {}).outcome({ x: `${x}` })).x).toBe(x + 0)
      }),
    ))

  test('the text gives way to a new value, and follows its row', async () => {
    const rows = z.object({ x: z.array(z.number()) })
    const { app, form, field } = start(rows, { x: [1, 2] }, { 'x.0': 'input' })
    await app.type('x.0', '3.10')
    form.bind(app.state, app.send).list('x').move(0, 1)
    expect([field('x.0').attrs.value, field('x.1').attrs.value]).toEqual(['2', '3.10'])
    field('x.1').set(4)
    expect(field('x.1').attrs.value).toBe('4')
    expect(app.state).not.toHaveProperty('entries')
  })

  test("another spelling of a value does not lose a check's answer", async () => {
    const check = (_: number) => save(_)
    const { app, outcome } = start(schema, {}, undefined, { checks: { x: check } })
    await app.type('x', '1.5')
    app.advance(300)
    app.resolve(check, 'Taken')
    expect(await outcome({ x: '1.50' })).toEqual(['Taken'])
  })

  test("the message can be the app's own", async () => {
    const { outcome } = start(schema, {}, undefined, { unreadable: { number: 'Ei ole luku.' } })
    expect(await outcome({ x: 'a' })).toEqual(['Ei ole luku.'])
  })
})

test.each(['2031-02-31', '2031-02-', '2031', '2031-13-01', ':00'])('%j is no date', async (x) => {
  const { outcome } = start(z.object({ x: z.date().optional() }), {})
  expect(await outcome({ x })).toEqual(['Enter a valid date.'])
})

describe("a blank field's kind", () => {
  const words = ['name', 'date', 'number', 'boolean'] as const
  test.each([
    ['Zod', z.object({ x: z.enum(words).optional() })],
    ['Valibot', v.object({ x: v.optional(v.picklist(words)) })],
    ['ArkType', type({ 'x?': type.enumerated(...words) })],
    ['a message', z.object({ x: z.custom((x) => x === 'date', 'Give a number') })],
  ])('is not taken from the words of %s', async (_, schema) => {
    const { field, outcome } = start(schema, {})
    expect(field().attrs.type).toBeUndefined()
    expect(await outcome({ x: 'date' })).toEqual({ x: 'date' })
  })

  const nested = z.object({
    n: z.union([z.literal(7), z.null()]),
    get more() {
      return nested.optional()
    },
  })
  test.each([
    ['a union', z.object({ x: z.union([z.int(), z.null()]), day: z.date().optional() }), 'x'],
    ['a reference', z.object({ x: nested }), 'x.n'],
    ['a record', z.object({ x: z.record(z.string(), z.literal([7, 8])) }), 'x.n'],
    ['ArkType', type({ x: '7 | 8' }), 'x'],
  ])('comes from Standard JSON Schema through %s', async (_, schema, path) => {
    const { app, field } = start(schema, {}, { [path]: 'input' })
    await app.type(path, '7')
    expect(field(path).value).toBe(7)
  })

  test('can be declared, for every row', async () => {
    const schema = v.objectAsync({ x: v.array(v.nullable(v.number())) })
    const options = { kinds: { 'x.0': 'number' } }
    const { app } = start(schema, { x: [null, null] }, { 'x.1': 'input' }, options)
    await app.type('x.1', '7')
    expect(app.state.values.x).toEqual([null, 7])
  })
})

describe('a blank field under a schema that coerces', () => {
  const refused = [expect.any(String)]
  test.each([
    ['a date', z.coerce.date(), new Date(5), refused],
    ['an optional date', z.coerce.date().optional(), new Date(5), {}],
    ['a number', z.coerce.number(), 5, refused],
    ['an optional number', z.coerce.number().optional(), 5, {}],
    ['a nullable number', z.coerce.number().nullable(), 5, { x: null }],
    ['a number kept as text', z.coerce.number(), '5', refused],
    ['an optional number kept as text', z.coerce.number().optional(), '5', {}],
    ['a nullable number kept as text', z.coerce.number().nullable(), '5', { x: null }],
    ['a bigint', z.coerce.bigint(), '5', refused],
    [
      "the app's own 0",
      z
        .number()
        .nullable()
        .transform((x) => x ?? 0),
      5,
      { x: 0 },
    ],
    ["the app's own transform", z.any().transform((x) => x.trim().length), '5', { x: 0 }],
  ])('%s', async (_, x, first, expected) => {
    const { app, outcome } = start(z.object({ x }), { x: first })
    expect(await outcome({ x: '' })).toEqual(expected)
    // The error outlasts a blur.
    if (expected === refused) await app.type('x', '')
    if (expected === refused) expect(app.state.revealed).toEqual({ x: true })
  })

  test('is not 0 when it was never touched, or is renamed, or with Valibot', async () => {
    const renamed = z.object({ x: z.coerce.number().optional() }).transform(({ x }) => ({ y: x }))
    expect(await start(renamed, { x: null }).outcome()).toEqual({})
    const valibot = v.object({ x: v.pipe(v.unknown(), v.toNumber()) })
    expect(await start(valibot, { x: null }).outcome()).toEqual(refused)
  })
})

test('a name may have dots in it', async () => {
  const schema = z.object({
    'smtp.host': z.string(),
    by: z.record(z.string(), z.object({ n: z.number() })),
  })
  const values = { 'smtp.host': 'old', by: { 'a.example': { n: 1 } } }
  const { outcome } = start(schema, values, { 'smtp.host': 'input', 'by.a.example.n': 'input' })
  expect(await outcome({ 'smtp.host': 'new', 'by.a.example.n': '2' })).toEqual({
    'smtp.host': 'new',
    by: { 'a.example': { n: 2 } },
  })
})

test('a name with dots and no first value is refused, since its text would be lost', () => {
  const schema = z.object({ 'smtp.host': z.string().optional() })
  const form: any = createForm('one', { schema, values: {} })
  expect(() => form.bind(form.init()[0], () => {}).field('smtp.host')).toThrow('a first value')
})

describe('values that come late', () => {
  const [elm, oak, ash] = ['elm', 'oak', 'ash'].map((name) => ({ name, age: 1 }))
  const values = { id: 1, home: { city: 'Oulu', zip: '1' }, trees: [elm, oak] }

  test('reach every field that the user has not edited', async () => {
    const { app, form, field, outcome } = start(z.any(), values, {})
    field('home.city').set('Turku')
    field('trees.0.age').set(2)
    const trees = [{ ...elm, name: 'Elm' }, { ...oak, age: 9 }, ash]
    app.send(form.fill({ home: { city: 'Oulu', zip: '2' }, trees }))
    expect(['home', 'home.city', 'home.zip'].map((path) => field(path).dirty)).toEqual([
      true,
      true,
      false,
    ])
    expect(await outcome()).toEqual({
      id: 1,
      home: { city: 'Turku', zip: '2' },
      trees: [{ name: 'Elm', age: 2 }, trees[1], ash],
    })
  })

  test.each([[[oak, elm]], [[oak]], [[ash, elm, oak]]])(
    'never put an edit in another row',
    (trees) => {
      const { app, form, field } = start(z.any(), values, {})
      field('trees.0.age').set(2)
      app.send(form.fill({ trees }))
      expect(app.state.values.trees).toEqual([{ ...elm, age: 2 }, oak])
    },
  )

  test.each([
    ['before any have loaded', [], ['own'], ['a', 'b'], ['own', 'a', 'b']],
    ['as someone else adds one', ['a'], ['a', 'own'], ['a', 'b'], ['a', 'own', 'b']],
    ['that someone else adds too', ['a'], ['a', 'b'], ['a', 'b'], ['a', 'b']],
  ])('join a row that the user adds %s', (_, first, mine, theirs, merged) => {
    const { app, form, field } = start(z.any(), { tags: first }, {})
    field('tags').set(mine)
    app.send(form.fill({ tags: theirs }))
    expect(app.state.values.tags).toEqual(merged)
  })

  describe('in rows that have an id', () => {
    const [a, b, c] = [elm, oak, ash].map((tree, id) => ({ ...tree, id }))
    const filled = (first: object[], path: string, value: unknown, trees: object[]) => {
      const { app, form, field } = start(z.any(), { trees: first }, {})
      field(path).set(value)
      app.send(form.fill({ trees }))
      return app.state.values.trees
    }

    const [edited, renamed] = [
      { ...a, age: 2 },
      { ...b, name: 'Oak' },
    ]
    test.each([
      ['replaced', [c, b], [edited, b, c]],
      [
        'moved and changed',
        [renamed, { ...a, name: 'Elm' }],
        [{ ...edited, name: 'Elm' }, renamed],
      ],
      ['removed, as the next one changed', [renamed, c], [edited, renamed, c]],
    ])('leave an edit in its row, which was %s', (_, trees, merged) => {
      expect(filled([a, b], 'trees.0.age', 2, trees)).toEqual(merged)
    })

    test('keep what others add and change, in a list that the user has arranged', () => {
      const { app, form } = start(z.any(), { trees: [a, b] }, {})
      const list = () => form.bind(app.state, app.send).list('trees')
      const own = { name: 'yew', age: 1 }
      list().remove(0)
      list().add(own, 0)
      const keys = list().rows.map(({ key }) => key)
      app.send(form.fill({ trees: [c, a, renamed] }))
      expect(app.state.values.trees).toEqual([own, renamed, c])
      const after = list().rows.map(({ key }) => key)
      expect([after.slice(0, 2), new Set(after).size]).toEqual([keys, 3])
    })

    test("never lose the user's edit or another's new row, and hold no row twice", () => {
      const rowsOf = (ids: number[]) =>
        fc.shuffledSubarray(ids).map((some) => some.map((id) => ({ id, name: `${id}`, age: 1 })))
      const first = [0, 1, 2].map((id) => ({ id, name: `${id}`, age: 1 }))
      fc.assert(
        fc.property(rowsOf([0, 1, 2, 3]), rowsOf([0, 1, 2, 4, 5]), (own, theirs) => {
          const mine = own.map((row) => ({ ...row, age: 2 }))
          const merged = filled(first, 'trees', mine, theirs)
          const added = theirs.filter(({ id }) => id > 3)
          expect(merged).toEqual([...mine, ...added])
        }),
      )
    })

    test("do not double the user's new row when it comes back with an id", () => {
      expect(filled([a], 'trees', [a, ash], [a, c])).toEqual([a, c])
    })

    test('do not change a row that the user has put in the place of another', () => {
      expect(filled([a, b], 'trees.0', c, [{ ...a, age: 9 }, b])).toEqual([c, b])
    })

    test('replace a row that the user has not edited', () => {
      expect(filled([a, b], 'trees.0.age', 2, [a, c])).toEqual([{ ...a, age: 2 }, c])
    })

    test.each([undefined, null, ''])('give an id to an edited row that had %j', (id) => {
      expect(filled([{ ...b, id }], 'trees.0.age', 2, [b])).toEqual([{ ...b, age: 2 }])
    })
  })

  test('a form can send only its changes', async () => {
    const { app, form, field, outcome } = start(z.any(), values, {}, { sends: 'changes' })
    field('home.city').set('Turku')
    field('trees.1.age').set(2)
    const changes = { home: { city: 'Turku' }, trees: [elm, { ...oak, age: 2 }] }
    expect([form.changes(app.state), await outcome()]).toEqual([changes, changes])
  })
})

describe('a submit always ends', () => {
  const names = ['schema', 'lateSchema', 'check', 'submit', 'send', 'errors', 'done']

  test.each(names)('when %s throws once', async (name) => {
    const slip = new Error('Slip')
    let isArmed = false
    const trip = (at: string) => {
      if (at !== name || !isArmed) return
      isArmed = false
      throw slip
    }
    const sent: unknown[] = []
    const submit = (output) => {
      trip('submit')
      return name === 'errors' && isArmed ? Promise.reject(new Error('Offline')) : sent.push(output)
    }
    const send = (input, { then }) => (
      trip('send'),
      Effect.from({ func: submit, input, done: then })
    )
    const validate = (value) => (trip('schema'), { value })
    const validateLate = async (value) => (trip('lateSchema'), { value })
    const form: any = createForm('one', {
      schema: { '~standard': { validate: name === 'lateSchema' ? validateLate : validate } },
      values: { x: '' },
      checks: { x: async () => void trip('check') },
      submit: name === 'send' ? { send } : submit,
      errors: (error) => (trip('errors'), { '': error.message }),
      done: () => (trip('done'), Effect.none()),
    } as any)
    const reported: unknown[] = []
    const store = runProgram<any, any>({ ...form, onError: (error) => reported.push(error) })
    const bound = () => form.bind(store.getState(), store.dispatch)
    const round = async (x: string, arms: boolean) => {
      bound().field('x').set(x)
      isArmed = arms
      store.dispatch({ type: 'submitted' })
      await store.settled()
      expect([bound().submitting, isArmed]).toEqual([false, false])
      return bound().errors.map(({ message }) => message)
    }
    // A check that fails passes, and `done` runs only once the values are saved.
    const shown = { check: [], done: [], errors: ['Offline'] }[name] ?? ['Slip']
    expect(await round('first', true)).toEqual(shown)
    expect(await round('second', false)).toEqual([])
    expect(sent.at(-1)).toEqual({ x: 'second' })
    expect(reported).toEqual(name === 'check' || name === 'submit' ? [] : [slip])
  })

  test('a schema that throws loses no keystroke', () => {
    const validate = () => JSON.parse('{')
    const form: any = createForm('one', {
      schema: { '~standard': { validate } },
      values: { x: '' },
    } as any)
    const reported: unknown[] = []
    const store = runProgram<any, any>({ ...form, onError: (error) => reported.push(error) })
    form.bind(store.getState(), store.dispatch).field('x').set('a')
    expect([store.getState().values, reported]).toEqual([{ x: 'a' }, [expect.any(SyntaxError)]])
  })
})

describe('typing on while a submit is in flight', () => {
  function startPages(leaves: boolean) {
    const router = createRouter({ routes: { edit: '/', list: '/list' } })
    const form: any = createForm('one', {
      schema: z.object({ x: z.string() }),
      values: { x: '' },
      submit: save,
      done: () => (leaves ? Effect.from({ func: router.push, input: { name: 'list' } }) : []),
    })
    const view = (state, dispatch) => {
      const { attrs, field } = form.bind(state, dispatch)
      return m('form', attrs, m('input', field('x').attrs), m('button', 'Save'))
    }
    const edit = { init: () => form.init(), update: form.update, unsaved: form.dirty, view }
    const other = { view: () => '' }
    const pages: any = createPages(router, { edit, list: other, notFound: other } as any)
    const program = pages.embed({
      init: () => [{ page: pages.init() }, []],
      update: (state) => [state, []],
      view: ({ page, dispatch }) => pages.view(page, dispatch),
    })
    return { form, app: testProgram({ ...program, browser: {} }) as any }
  }

  test.each([true, false])('blocks no success that leaves the page: %s', async (leaves) => {
    const { app, form } = startPages(leaves)
    await app.submit('Save', { x: 'Elm' })
    await app.type('x', 'Elms')
    app.resolve(save, null)
    const { current, leaving } = app.state.page
    expect([current.name, leaving]).toEqual([leaves ? 'list' : 'edit', null])
    if (!leaves) expect([form.dirty(current.state), current.state.values.x]).toEqual([true, 'Elms'])
  })
})
