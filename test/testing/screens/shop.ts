// The README's shop, without its view.
import { compose, Effect } from 'ulmus'

type Status = 'ready' | 'paying' | 'paid'

const pay = () => fetch('/pay', { method: 'POST' })

export const shopWith = (afterFailure: Status, view?: any) =>
  compose({
    init: () => [{ status: 'ready' as Status }],
    update: (_, status: Status) =>
      status === 'paying'
        ? [{ status }, Effect.from({ promise: pay, then: () => 'paid', error: () => afterFailure })]
        : [{ status }],
    ...(view && { view }),
  })

export const server = {
  init: () => ({ payments: 0 }),
  fetch: (_: Request, books: { payments: number }) => Response.json(++books.payments),
}

export const DOUBLE_PAYMENT = `The repeat check failed after 4 steps (seed 1): The server applied POST /pay 2 times for one act of the user.

  const app = testProgram(program)
  await app.click('button', 'Pay')
  await app.handle(pay)
  await app.fail(pay)
  await app.settle()
`
