import type { Dispatch } from '../../src/program/effect'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import { type History, shownPosition, stepName } from '../../src/history/history'
import type { PanelAction, PanelState } from './program'
import { viewTotal } from './timing'

export const ROW_HEIGHT = 28
/** More rows than the list is ever tall. Only these exist, however long the history is. */
const ROWS = 32
const ROWS_ABOVE = 6
const PAGE = 10

const KEYS: Readonly<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE,
  PageDown: PAGE,
  Home: -Infinity,
  End: Infinity,
}

interface Props {
  readonly history: History
  readonly state: PanelState
  readonly dispatch: Dispatch<PanelAction>
}

function viewRow({ history, dispatch }: Props, position: number, shown: number): Children {
  const step = history.steps[position - 1]
  return m(
    '.row[role=option]',
    {
      key: position,
      id: `step-${position}`,
      class: step?.skipped ? 'skipped' : position > shown && 'later',
      style: { top: `${position * ROW_HEIGHT}px` },
      'aria-selected': position === shown,
      'aria-posinset': position + 1,
      'aria-setsize': history.steps.length + 1,
      onclick: () => dispatch({ type: 'chose', position }),
    },
    m('span.number', position),
    m('span.name', step ? stepName(step) : 'start'),
    !!step?.effect.length && m('span.badge', 'effect'),
    step?.took && viewTotal(step.took),
  )
}

/** The list of steps. It scrolls to each choice, and follows new steps unless it was scrolled away. */
export function ActionList(): (props: Props) => Children {
  let last: { shown: number; choices: number } | undefined

  return (props) => {
    const { history, state, dispatch } = props
    const count = history.steps.length + 1
    const shown = shownPosition(history)
    const first = Math.max(
      0,
      Math.min(Math.floor(state.scrollTop / ROW_HEIGHT) - ROWS_ABOVE, count - ROWS),
    )
    const positions = Array.from({ length: Math.min(ROWS, count) }, (_, index) => first + index)

    const noteScroll = ({ scrollTop }: Element): void => {
      if (scrollTop !== state.scrollTop) dispatch({ type: 'scrolled', scrollTop })
    }

    const follow = ({ dom }: { dom: Element }): void => {
      const { scrollTop, clientHeight } = dom
      const wasInView = (row: number): boolean =>
        (row + 1) * ROW_HEIGHT > scrollTop && row * ROW_HEIGHT < scrollTop + clientHeight
      if (last?.choices !== state.choices || (last.shown !== shown && wasInView(last.shown))) {
        const top = shown * ROW_HEIGHT
        dom.scrollTop = Math.min(top, Math.max(scrollTop, top + ROW_HEIGHT - clientHeight))
      }
      last = { shown, choices: state.choices }
      noteScroll(dom)
    }

    return m(
      '.list[role=listbox][tabindex=0][aria-label=Actions]',
      {
        'aria-activedescendant': positions.includes(shown) ? `step-${shown}` : undefined,
        oncreate: follow,
        onupdate: follow,
        onscroll: (event) => noteScroll(event.currentTarget),
        onkeydown(event) {
          if (!Object.hasOwn(KEYS, event.key)) return
          event.preventDefault()
          dispatch({ type: 'chose', position: shownPosition(history) + KEYS[event.key] })
        },
      },
      m(
        '.rows',
        { style: { height: `${count * ROW_HEIGHT}px` } },
        positions.map((position) => viewRow(props, position, shown)),
      ),
    )
  }
}
