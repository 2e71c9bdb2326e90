import type { Step } from '../../src/history/history'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'

type Took = NonNullable<Step['took']>

/** The milliseconds of a frame at 60 Hz. */
const FRAME = 16

const total = ({ update, redraw = 0 }: Took): number => update + redraw
const print = (ms: number): string => `${ms.toFixed(ms < 100 ? 1 : 0)} ms`

export const viewTotal = (took: Took): Children =>
  total(took) > FRAME
    ? m('strong.took.slow', { title: `Over ${FRAME} ms` }, print(total(took)))
    : m('span.took', print(total(took)))

export const viewTiming = (took: Took): Children => [
  m('h3', 'Time'),
  m(
    'p.code.timing',
    `update ${print(took.update)} · redraw ${print(took.redraw ?? 0)} `,
    total(took) > FRAME && m('strong.took.slow', `over ${FRAME} ms`),
  ),
]
