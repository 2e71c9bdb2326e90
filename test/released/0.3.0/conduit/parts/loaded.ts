import { type Children, type Dispatch, m } from 'ulmus'
import type { Reading } from 'ulmus/data'
import { statusOf } from './errors'

export const viewMessage = (heading: string, ...text: Children[]): Children =>
  m('.container.page.message', m('h1', heading), m('p', text))

/** Shows a value, or says why there is none. What a `page` is about has that page's heading. */
export function viewLoaded<Value>(
  reading: Reading<Value>,
  what: string,
  dispatch: Dispatch<{ type: 'retry' }>,
  view: (value: Value) => Children,
  page = false,
): Children {
  const isGone = reading.removed || statusOf(reading.error) === 404
  if (reading.status === 'ready' && !isGone) return view(reading.value)
  if (reading.status === 'loading') return m('p.placeholder[aria-busy=true]', `Loading ${what}…`)
  const retry = m('button.btn.btn-sm', { onclick: () => dispatch({ type: 'retry' }) }, 'Try again')
  const text = isGone ? `We could not find ${what}.` : [`We could not load ${what}. `, retry]
  return page ? viewMessage(isGone ? 'Not found' : 'Not loaded', text) : m('p.placeholder', text)
}
