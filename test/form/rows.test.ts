import fc from 'fast-check'
import { createForm } from 'ulmus/form'
import { testProgram } from 'ulmus/testing'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'

const save = (_input: any): Promise<any> => new Promise(() => {})

function start(rows: unknown[], options = {}) {
  const values = { rows }
  const form: any = createForm('one', { schema: z.any(), values, submit: save, ...options } as any)
  const app: any = testProgram({ ...form, browser: {}, view: () => '' })
  const view = () => form.bind(app.state, app.send)
  return {
    app,
    form,
    view,
    rows: () => app.state.values.rows,
    fill: (rows: unknown[]) => app.send(form.fill({ rows })),
    keyOf: (isIt: (row) => boolean, path = 'rows') =>
      view()
        .list(path)
        .rows.find(({ value }) => isIt(value)).key,
    submit: () => app.send({ type: 'submitted' }),
  }
}
const [ann, bob, cat] = ['ann', 'bob', 'cat'].map((name) => ({ id: name, name, n: 1 }))
const isBob = ({ name }) => name === 'bob'

describe('a fill that moves a row', () => {
  test.each<[string, (row) => unknown, object]>([
    ['an id', (row) => ({ ...row, n: Math.PI * row.n }), {}],
    ['no id', ({ name }) => ({ name }), {}],
    ['another id', ({ id, ...row }) => ({ ...row, sku: id }), { rowIds: { rows: 'sku' } }],
  ])('moves its key, if it has %s', (_, shape, options) => {
    const { fill, keyOf } = start([bob, cat].map(shape), options)
    const key = keyOf(isBob)
    fill([ann, { ...cat, n: 2 }, { ...bob, n: 2 }].map(shape))
    expect(keyOf(isBob)).toBe(key)
  })

  test('moves its errors, and the keys of a list inside it', () => {
    const schema = z.object({ rows: z.array(z.looseObject({ n: z.number().max(1, 'Too many') })) })
    const bad = { ...bob, n: 5, tags: ['x', 'y'] }
    const { app, fill, view, keyOf } = start([bad], { schema })
    const key = keyOf((tag) => tag === 'y', 'rows.0.tags')
    app.send({ type: 'blurred', path: 'rows.0.n' })
    fill([ann, { ...bad, tags: ['y', 'z', 'x'] }])
    expect(view().errors).toMatchObject([{ path: 'rows.1.n', message: 'Too many' }])
    expect(keyOf((tag) => tag === 'y', 'rows.1.tags')).toBe(key)
  })

  test('among any edits, fills and saves, a row keeps its key, and no two share one', () => {
    const all = [0, 1, 2, 3, 4].map((id) => ({ id, n: 0 }))
    const index = fc.nat(4)
    const step = fc.oneof(
      fc.record({ fill: fc.shuffledSubarray(all) }),
      fc.record({ edit: index }),
      fc.record({ remove: index }),
      fc.record({ move: fc.tuple(index, index) }),
      fc.record({ ends: fc.constantFrom('resolve', 'reject') }),
    )
    fc.assert(
      fc.property(fc.array(step, { maxLength: 12, size: 'max' }), (steps: any[]) => {
        const { app, fill, view, submit } = start(all.slice(0, 3))
        const keys = () =>
          new Map(
            view()
              .list('rows')
              .rows.map(({ value, key }) => [value.id, key]),
          )
        for (const step of steps) {
          const before = keys()
          if (step.fill) fill(step.fill)
          else if (step.move)
            view()
              .list('rows')
              .move(...step.move)
          else if ('remove' in step) view().list('rows').remove(step.remove)
          else if ('edit' in step) view().field(`rows.${step.edit}.n`).set(1)
          else if (app.pending.length) app[step.ends](save, null)
          else submit()
          const after = keys()
          expect(new Set(after.values()).size).toBe(app.state.values.rows.length)
          for (const [id, key] of after) expect(key).toBe(before.get(id) ?? key)
        }
      }),
    )
  })

  test('leaves the keys alone if it was recorded by 0.3, so that its history replays', () => {
    const { app } = start([bob])
    const before = app.state
    const values = { rows: [ann, bob] }
    app.send({ type: 'filled', values })
    expect(app.state).toStrictEqual({ ...before, values, first: values })
  })
})

describe('a row that is saved without an id', () => {
  function saving(options = {}) {
    const started = start([ann], options)
    started.view().list('rows').add({ name: 'bob', n: 1 })
    const key = started.keyOf(isBob)
    started.submit()
    return { ...started, key }
  }
  type Started = ReturnType<typeof saving>
  const saved = [ann, bob]

  describe.each<[string, (started: Started) => unknown]>([
    ['the reply', ({ app }) => app.resolve(save, { rows: saved })],
    ['a fill before the reply', ({ app, fill }) => (fill(saved), app.resolve(save, null))],
    ['a fill after the reply', ({ app, fill }) => (app.resolve(save, null), fill(saved))],
    ['a fill after a lost reply', ({ app, fill }) => (app.reject(save, 'Lost'), fill(saved))],
  ])('takes its id from %s', (when, answer) => {
    test('and is not made again', () => {
      const started = saving()
      answer(started)
      expect([started.form.dirty(started.app.state), started.keyOf(isBob)]).toEqual([
        false,
        started.key,
      ])
      started.submit()
      expect(started.app.pending[0].input).toEqual({ rows: saved })
    })

    // After a lost reply, only equal content shows that the row is the same.
    if (/lost/.test(when)) return
    test('although the user has edited and moved it meanwhile', () => {
      const started = saving()
      started.view().field('rows.1.n').set(9)
      started.view().list('rows').move(1, 0)
      answer(started)
      expect(started.rows()).toEqual([{ ...bob, n: 9 }, ann])
    })
  })

  test('takes it from a reply in which the server has tidied the row', () => {
    const { app, rows } = saving()
    app.resolve(save, { rows: [ann, { ...bob, name: 'Bob', made: 'today' }] })
    expect(rows().map(({ id }) => id)).toEqual(['ann', 'bob'])
  })

  test("never takes the id of another user's row, and keeps that row", () => {
    const [early, both] = [saving(), saving()]
    early.fill([ann, cat])
    early.app.resolve(save, null)
    expect(early.rows()[1]).toEqual({ name: 'bob', n: 1 })
    both.fill([ann, cat, bob])
    both.app.resolve(save, null)
    expect([both.rows(), both.form.dirty(both.app.state)]).toEqual([[ann, bob, cat], false])
  })

  test('keeps no id of an optimistic change that was refused', () => {
    const { app, fill, rows } = saving()
    fill(saved)
    fill([ann])
    app.reject(save, 'Refused')
    expect(rows()).toEqual([ann, { name: 'bob', n: 1 }])
  })

  test('takes none that its schema forbids', () => {
    const schema = z.object({ rows: z.array(z.strictObject({ name: z.string() })) })
    const { app, submit, rows } = start([{ name: 'bob' }], { schema })
    submit()
    app.resolve(save, { rows: [bob] })
    expect(rows()).toEqual([{ name: 'bob' }])
  })

  test('gives ids to the rows inside it too', () => {
    const { app, submit, rows } = start([{ name: 'bob', pets: [{ name: 'rex' }] }])
    const reply = [{ id: 1, name: 'bob', pets: [{ id: 2, name: 'rex' }] }]
    submit()
    app.resolve(save, { rows: reply })
    expect(rows()).toEqual(reply)
  })
})

test('a circular value can be compared, filled and sent', () => {
  const circle = (name: string) => {
    const tree: any = { name, twigs: [] }
    tree.twigs.push({ tree })
    return Object.assign(tree, { self: tree })
  }
  const values = { tree: circle('elm') }
  const { app, form, view, submit } = start([], { values, sends: 'changes' })
  view().field('tree').set(circle('elm'))
  expect(form.dirty(app.state)).toBe(false)
  view().field('tree').set(circle('oak'))
  app.send(form.fill({ tree: circle('ash') }))
  expect([form.dirty(app.state), form.changes(app.state).tree.name]).toEqual([true, 'oak'])
  submit()
  expect(app.pending[0].input.tree.name).toBe('oak')
  app.resolve(save, { tree: circle('oak') })
  expect(form.dirty(app.state)).toBe(false)
})

test.each(['id', 'name'])(
  'a fill reads each row by %s as often in a long list as in a short one',
  (field) => {
    function readsPerRow(length: number) {
      let reads = 0
      const rowsFrom = (first: number, n: number) =>
        Array.from(
          { length },
          (_, index) =>
            new Proxy(
              { [field]: first + index, n },
              { get: (row, name) => (reads++, row[name as string]) },
            ),
        )
      const { view, fill } = start(rowsFrom(1, 1))
      fill(rowsFrom(0, 1))
      view().field('rows.0.n').set(5)
      fill(rowsFrom(0, 2))
      fill(rowsFrom(length / 2, 3))
      return reads / length
    }
    expect(readsPerRow(1000) / readsPerRow(100)).toBeLessThan(1.2)
  },
)
