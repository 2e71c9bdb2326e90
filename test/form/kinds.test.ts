import { m } from 'ulmus'
import { createForm } from 'ulmus/form'
import { testProgram } from 'ulmus/testing'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'

const schemas = {
  zod: z.object({
    count: z.number('Give a count').min(100),
    most: z.number().optional(),
    day: z.date(),
    box: z.boolean().optional(),
    code: z.string().nullable(),
    rows: z.array(z.object({ price: z.number().nullable() })),
  }),
  valibot: v.object({
    count: v.pipe(v.number('Give a count'), v.minValue(100)),
    most: v.optional(v.number()),
    day: v.date(),
    box: v.optional(v.boolean()),
    code: v.nullable(v.string()),
    rows: v.array(v.object({ price: v.nullable(v.number()) })),
  }),
}
const values = { count: null, most: 1, day: null, code: null, rows: [{}, { price: null }] }

describe.each(Object.entries(schemas))('with %s', (_, schema) => {
  function start() {
    const form: any = createForm('kinds', { schema, values } as any)
    const view = ({ dispatch, ...state }) =>
      ['count', 'most', 'day', 'box', 'code', 'rows.1.price'].map((path) =>
        m('input', form.bind(state, dispatch).field(path).attrs),
      )
    return testProgram({ ...form, view, browser: {} }) as any
  }

  test('a field that starts blank is read in the type that the schema wants', async () => {
    const app = start()
    for (const path of ['count', 'code', 'rows.1.price']) await app.type(path, '12')
    await app.click('checkbox', 'box')
    expect(app.state.values).toMatchObject({
      count: 12,
      code: '12',
      box: true,
      rows: [{}, { price: 12 }],
    })
  })

  test.each(['2031-02-03', '0002-01-01', '12345-06-07'])('the day %s is a Date', async (text) => {
    const app = start()
    await app.type('day', text)
    expect(app.state.values.day.getUTCFullYear()).toBe(parseInt(text))
    expect(app.page.find('[type=date]')[0].attrs.value).toBe(text)
  })

  test('an emptied field is null, unless only undefined will do', async () => {
    const app = start()
    await app.type('count', '1')
    await app.type('day', '2031-02-03')
    for (const path of ['count', 'most', 'day']) await app.type(path, '')
    expect(app.state.values).toStrictEqual({ ...values, most: undefined })
  })
})
