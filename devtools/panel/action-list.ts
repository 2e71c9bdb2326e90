import { shownPosition } from '../../src/history/history'
import { startedAt } from '../../src/history/step-work'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import type { PanelProps } from './props'
import { viewTotal } from './timing'

export const ROW_HEIGHT = 28
/** Only the rows in sight exist, and this many on each side, however long the history is. */
const SPARE_ROWS = 6
const PAGE = 10

const KEYS: Readonly<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE,
  PageDown: PAGE,
  Home: -Infinity,
  End: Infinity,
}

/** The positions of the steps that the filter lets through. */
export function listedPositions({ history, labelAt, state }: PanelProps): number[] {
  const words = state.filter.toLowerCase().match(/-?[^\s-]\S*/g) ?? []
  const all = Array.from({ length: history.steps.length + 1 }, (_, position) => position)
  if (!words.length) return all
  return all.filter((position) => {
    const keywords = position ? labelAt(position).keywords : 'start'
    return words.every((word) =>
      word[0] === '-' ? !keywords.includes(word.slice(1)) : keywords.includes(word),
    )
  })
}

/** A step's name, with what it was about and how it ended. */
export function viewLabel({ labelAt }: PanelProps, position: number): Children {
  if (!position) return m('span.name', 'start')
  const { name, input, outcome } = labelAt(position)
  return [
    m('span.name', name, input() && [' ', m('span.input', input())]),
    outcome && [' ', m('span.outcome', { 'data-outcome': outcome }, outcome)],
  ]
}

function viewRow(props: PanelProps, listed: number[], row: number, shown: number): Children {
  const { history, dispatch } = props
  const position = listed[row]
  const step = history.steps[position - 1]
  return m(
    '.row[role=option]',
    {
      key: position,
      id: `step-${position}`,
      class: step?.skipped ? 'skipped' : position > shown && 'later',
      style: { top: `${row * ROW_HEIGHT}px` },
      'aria-selected': position === shown,
      'aria-posinset': row + 1,
      'aria-setsize': listed.length,
      onclick: () => dispatch({ type: 'chose', position }),
    },
    m('span.number', position),
    viewLabel(props, position),
    step &&
      !!(step.effect.length || startedAt(history, position).length) &&
      m('span.badge', 'effect'),
    step?.took && viewTotal(step.took),
  )
}

/** The row of the last listed step that is not after a position, or -1. */
const rowAt = (listed: number[], position: number): number =>
  listed.findLastIndex((other) => other <= position)

interface Props extends PanelProps {
  readonly listed: number[]
}

/** The list of steps. It scrolls to each choice, and follows new steps unless it was scrolled away. */
export function ActionList(): (props: Props) => Children {
  let last: { shown: number; choices: number; height: number } | undefined

  return (props) => {
    const { history, state, dispatch, listed } = props
    const position = shownPosition(history)
    const shown = rowAt(listed, position)
    // The list is never taller than the window.
    const most = Math.min(Math.ceil(innerHeight / ROW_HEIGHT) + SPARE_ROWS * 2, listed.length)
    const first = Math.max(
      0,
      Math.min(Math.floor(state.scrollTop / ROW_HEIGHT) - SPARE_ROWS, listed.length - most),
    )
    const rows = Array.from({ length: most }, (_, index) => first + index)

    const move = (by: number): void => {
      const from = shownPosition(history)
      const row = rowAt(listed, from)
      // From a step that is not listed, the row above it is one step back already.
      const to = row + by + (by < 0 && listed[row] !== from ? 1 : 0)
      const position = listed[Math.max(0, Math.min(to, listed.length - 1))]
      // Without a filter, End is the present, even if a step has come since the list was drawn.
      if (!state.filter) dispatch({ type: 'chose', position: from + by })
      else if (position !== undefined) dispatch({ type: 'chose', position })
    }

    const noteScroll = ({ scrollTop }: Element): void => {
      if (scrollTop !== state.scrollTop) dispatch({ type: 'scrolled', scrollTop })
    }

    const follow = ({ dom }: { dom: Element }): void => {
      const { scrollTop, clientHeight } = dom
      const wasInView = (row: number): boolean =>
        (row + 1) * ROW_HEIGHT > scrollTop && row * ROW_HEIGHT < scrollTop + clientHeight
      const isNew = last?.choices !== state.choices || last.height !== clientHeight
      if (isNew || (last!.shown !== shown && wasInView(last!.shown))) {
        const top = shown * ROW_HEIGHT
        dom.scrollTop = Math.min(top, Math.max(scrollTop, top + ROW_HEIGHT - clientHeight))
      }
      last = { shown, choices: state.choices, height: clientHeight }
      noteScroll(dom)
    }

    return m(
      '.list[role=listbox][tabindex=0][aria-label=Actions]',
      {
        'aria-activedescendant':
          rows.includes(shown) && listed[shown] === position ? `step-${position}` : undefined,
        oncreate: follow,
        onupdate: follow,
        onscroll: (event) => noteScroll(event.currentTarget),
        onkeydown(event) {
          if (!Object.hasOwn(KEYS, event.key)) return
          event.preventDefault()
          move(KEYS[event.key])
        },
      },
      m(
        '.rows',
        { style: { height: `${listed.length * ROW_HEIGHT}px` } },
        rows.map((row) => viewRow(props, listed, row, position)),
      ),
    )
  }
}
