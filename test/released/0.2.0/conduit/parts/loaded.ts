import { type Children, m } from 'ulmus'
import type { Reading } from 'ulmus/data'
import { statusOf } from './errors'

export const viewMessage = (heading: string, text: string): Children =>
  m('.container.page.message', m('h1', heading), m('p', text))

/** Shows a value, or says why there is none. What a `page` is about has that page's heading. */
export function viewLoaded<Value>(
  reading: Reading<Value>,
  what: string,
  view: (value: Value) => Children,
  page = false,
): Children {
  const isGone = statusOf(reading.error) === 404
  if (reading.status === 'ready' && !isGone) return view(reading.value)
  if (reading.status === 'loading') return m('p.placeholder[aria-busy=true]', `Loading ${what}…`)
  const text = isGone ? `We could not find ${what}.` : `We could not load ${what}.`
  return page ? viewMessage(isGone ? 'Not found' : 'Not loaded', text) : m('p.placeholder', text)
}
