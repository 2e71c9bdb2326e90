import { compose } from 'ulmus'
import {
  createData,
  focusReturned,
  networkReturned,
  resource,
  serveComponents,
  write,
} from 'ulmus/data'
import { createForm } from 'ulmus/form'
import * as z from 'zod'
import { manual } from './programs'

/** A program for a provider, whose calls the test ends. An action is a change to its fields. */
export function garden() {
  const [reads, writes] = [manual(), manual()]
  const tree = resource('tree', reads.run)
  const plant = write('plant', writes.run)
  const data = createData([tree, plant], { userOf: ({ user }: any) => user })
  const schema = z.object({ name: z.string().min(1, 'Name it.'), isTall: z.boolean() })
  const form = createForm('plant', { schema, values: { name: '', isTall: false }, submit: plant })
  const app: any = compose({
    init: () => [{ id: 1, user: 'ada' }],
    parts: { data, components: serveComponents(data), form },
    provide: ({ user }) => ({ user }),
    update: (state, action: any) =>
      action === 'focus' || action === 'network'
        ? [state, action === 'focus' ? focusReturned() : networkReturned()]
        : [{ ...state, ...action }],
  })
  const live = () => reads.calls.filter(({ signal }) => !signal.aborted).map(({ input }) => input)
  return { app, data, tree, plant, reads: reads.calls, writes: writes.calls, live }
}
