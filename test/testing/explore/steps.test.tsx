import { compose } from 'ulmus'
import { createData, write } from 'ulmus/data'
import { explore } from 'ulmus/explore'
import { createForm, inSteps } from 'ulmus/form'
import { request } from 'ulmus/http'
import { expect, test, vi } from 'vitest'
import * as z from 'zod/mini'

const postOrder = (json, call) => request({ url: '/api/orders', json }, call)
const order = write('order', postOrder)
const required = z.string().check(z.minLength(1))
const form = inSteps(
  createForm('order', {
    schema: z.object({ holder: required, delivery: required }),
    values: { holder: '', delivery: '' },
    submit: order,
    errors: () => ({ '': 'Not placed.' }),
  }),
  [['holder'], ['delivery']],
)

const checkout = (compose as any)({
  parts: { data: createData([order]), form },
  view: (_, __, { parts: { form } }) => (
    <form {...form.attrs}>
      <h1>Step {form.step + 1}</h1>
      {form.step === 0 ? (
        <input aria-label="Holder" {...form.field('holder').attrs} />
      ) : (
        <select aria-label="Delivery" {...form.field('delivery').attrs}>
          {['', 'Post', 'Collect'].map((one) => (
            <option key={one}>{one}</option>
          ))}
        </select>
      )}
      {form.errors.map(({ message }) => (
        <p role="alert">{message}</p>
      ))}
      <button disabled={form.submitting}>{form.isLastStep ? 'Order' : 'Next'}</button>
    </form>
  ),
})

test.each([1, 2, 3])(
  'a form in steps is sent within a few stories, with no false alarm (seed %i)',
  async (seed) => {
    vi.spyOn(console, 'log').mockImplementation(() => {})
    const server = { init: () => ({}), fetch: () => Response.json({}) }
    const { unreached } = (await explore(
      { ...checkout, browser: { dom: false }, server },
      {
        checks: 'all',
        stories: 30,
        seed,
        rules: { sent: { after: 'POST /api/orders', check: () => true } },
      },
    )) as any
    expect(unreached.rules).toEqual([])
  },
)
