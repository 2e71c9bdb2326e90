import { type Children, type Dispatch, type ElmishAttrs, m } from 'ulmus'
import { windowed } from 'ulmus/virtual'
import type { Action, State } from './program'

const SPECIES = ['Wych elm', 'Silver birch', 'Field maple', 'Sessile oak', 'Rowan', 'Hazel', 'Yew']
const NOTES = [
  'The crown is full and even.',
  'Ivy has reached the first fork, and should be cut back before the winter.',
  'A woodpecker nests on the north side.',
  'Two low limbs overhang the path, and one of them has a crack along its upper side.',
]

const format = (count: number): string => count.toLocaleString('en')

const record = (id: number, starred: boolean, dispatch: Dispatch<Action>): Children =>
  m(
    '.record',
    m(
      'div',
      m('strong', SPECIES[id % SPECIES.length]),
      m('span.muted', ` No. ${id}`),
      m('p.muted', NOTES.slice(id % 3, (id % 3) + ((id * 7) % 5)).join(' ')),
    ),
    m(
      'button',
      {
        'aria-label': `Star No. ${id}`,
        'aria-pressed': starred,
        onclick: () => dispatch({ type: 'starred', id }),
      },
      starred ? '★' : '☆',
    ),
  )

export const view = ({
  records,
  starred,
  missing,
  dispatch,
}: ElmishAttrs<State, Action>): Children => [
  m(
    'form.row',
    {
      onsubmit(event) {
        event.preventDefault()
        dispatch({ type: 'sought', id: Number(new FormData(event.currentTarget).get('record')) })
      },
    },
    m('input[name=record][type=number][required][aria-label=Record]', { placeholder: 'No. 75000' }),
    m('button.primary', 'Go'),
    m('button[type=button]', { onclick: () => dispatch({ type: 'newerAdded' }) }, 'Add 20 on top'),
  ),
  m(
    'p.muted[role=status]',
    missing === null
      ? `${format(records.length)} records, ${format(starred.length)} starred`
      : m('span.error', `No. ${missing} is not here. Try ${records.at(-1)} to ${records[0]}.`),
  ),
  m(
    '.card.records',
    windowed(
      records,
      (id) => id,
      (id) => record(id, starred.includes(id), dispatch),
      {
        id: 'records',
        label: 'Tree survey',
        estimate: 80,
        dependsOn: (id) => starred.includes(id),
        onEndNear: () => dispatch({ type: 'endNeared' }),
      },
    ),
  ),
]
