import { shownPosition } from '../../src/history/history'
import { messageOf } from '../../src/history/print-value'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import { ActionList, listedPositions, viewLabel } from './action-list'
import { viewHandle } from './handle'
import { edgeOf, NARROW } from './layout'
import type { PanelAction } from './program'
import { count, type PanelProps } from './props'
import { viewStep } from './step-details'
import { shownTables, viewTables } from './tables'

const icon = (path: string): Children =>
  m('svg[viewBox=0 0 16 16][aria-hidden=true]', m('path', { d: path }))
const CLOCK = 'M2.5 8a5.5 5.5 0 1 0 1.8-4.1M4 1.5v2.8h2.8M8 5.2V8l2 1.3'
const CROSS = 'M4 4l8 8M12 4l-8 8'
const DOWN = 'M4 6l4 4 4-4'
const UP = 'M4 10l4-4 4 4'
const AT = { right: 'M2 3h12v10H2zM10 3v10', bottom: 'M2 3h12v10H2zM2 9.5h12' }

const viewIconButton = (
  { dispatch }: PanelProps,
  label: string,
  path: string,
  action: PanelAction,
): Children =>
  m(
    'button.plain.icon',
    { 'aria-label': label, title: label, onclick: () => dispatch(action) },
    icon(path),
  )

/** A part of the panel that fails says so, and the rest can still travel and return to the present. */
function guarded(draw: () => Children): Children {
  try {
    return draw()
  } catch (error) {
    return m('p.notice.failed', `This cannot be shown: ${messageOf(error)}`)
  }
}

function viewHeader(props: PanelProps): Children {
  const { name, state, dispatch } = props
  const dock = state.layout.dock === 'right' ? 'bottom' : 'right'
  return m(
    '.bar',
    icon(CLOCK),
    m('h2', name),
    m('button.plain', { onclick: () => dispatch({ type: 'exportAsked' }) }, 'Export'),
    m(
      'label.plain',
      'Import',
      m('input[type=file][accept=".json,application/json"]', {
        onchange({ currentTarget: input }) {
          const file = input.files?.[0]
          // Otherwise choosing the same file again would not be a change.
          input.value = ''
          if (file) dispatch({ type: 'fileChosen', file })
        },
      }),
    ),
    innerWidth > NARROW &&
      viewIconButton(props, `Dock to the ${dock}`, AT[dock], { type: 'laidOut', to: { dock } }),
    viewIconButton(props, 'Fold', DOWN, { type: 'laidOut', to: { folded: true } }),
    viewIconButton(props, 'Close', CROSS, { type: 'toggled' }),
  )
}

function viewFilter({ state: { filter }, dispatch }: PanelProps, listed: number): Children {
  return [
    m('input[type=search][aria-label=Filter][placeholder=Filter: word -word]', {
      value: filter,
      oninput: ({ currentTarget }) => dispatch({ type: 'filtered', filter: currentTarget.value }),
      onkeydown(event) {
        if (event.key !== 'Escape' || !filter) return
        event.stopPropagation()
        event.preventDefault()
        dispatch({ type: 'filtered', filter: '' })
      },
    }),
    filter && m('span.summary', `${count(listed)} listed`),
  ]
}

function viewSwitch({ state, dispatch }: PanelProps, title: string): Children {
  const choice = (label: string, showsTables: boolean): Children =>
    m(
      'button.plain',
      {
        'aria-pressed': state.showsTables === showsTables,
        onclick: () => dispatch({ type: 'switched', showsTables }),
      },
      label,
    )
  return m('.views', choice('Step', false), choice(title, true))
}

function viewBody(props: PanelProps): Children {
  const listed = listedPositions(props)
  let tables: ReturnType<typeof shownTables> = []
  const failure = guarded(() => void (tables = shownTables(props)))
  const [first] = tables
  const isTables = props.state.showsTables && !!first
  return m(
    '.body',
    m(
      '.steps',
      m('.filter', viewFilter(props, listed.length), first && viewSwitch(props, first.title)),
      m(ActionList, { ...props, listed }),
    ),
    m(
      '.details[role=group][tabindex=0]',
      { 'aria-label': isTables ? first.title : 'Step' },
      failure,
      guarded(() => (isTables ? viewTables(props, tables) : viewStep(props))),
    ),
  )
}

function viewSlider(props: PanelProps): Children {
  const { history, state, dispatch } = props
  const [position, last] = [shownPosition(history), history.steps.length]
  return m(
    '.bar.slider',
    m('input[type=range][aria-label=Time]', {
      min: 0,
      max: last,
      value: position,
      'aria-valuetext': `Step ${position} of ${last}`,
      oninput: (event) => dispatch({ type: 'chose', position: event.currentTarget.valueAsNumber }),
    }),
    state.layout.folded && guarded(() => viewLabel(props, position)),
    m('span.position', `${count(position)} / ${count(last)}`),
    m(
      'button.live',
      {
        'aria-pressed': !history.past,
        onclick: () => dispatch({ type: 'chose', position: Infinity }),
      },
      'Live',
    ),
    state.layout.folded &&
      viewIconButton(props, 'Unfold', UP, { type: 'laidOut', to: { folded: false } }),
  )
}

function viewOpen(props: PanelProps): Children {
  const { layout, notice } = props.state
  return m(
    '.panel',
    {
      class: `${edgeOf(layout)}${layout.folded ? ' folded' : ''}`,
      style: { '--width': `${layout.width}px`, '--height': `${layout.height}px` },
    },
    !layout.folded && [
      viewHandle(props),
      viewHeader(props),
      guarded(() => viewBody(props)),
      m(
        '[role=status]',
        notice && m('p.notice', { class: notice.failed && 'failed' }, notice.text),
      ),
    ],
    viewSlider(props),
  )
}

export function viewPanel(props: PanelProps): Children {
  const { name, history, state, dispatch } = props
  // It takes the focus for a press on any part of it, so that the app hears of no blur.
  return m(
    'aside[tabindex=-1]',
    {
      'aria-label': `History of ${name}`,
      class: history.past && 'past',
      onkeydown(event) {
        if (event.key !== 'Escape' || !state.open) return
        // A modal dialog around the panel would close too.
        event.preventDefault()
        dispatch({ type: 'toggled' })
      },
    },
    state.open
      ? viewOpen(props)
      : m(
          'button.launcher',
          { title: 'Open the history', onclick: () => dispatch({ type: 'toggled' }) },
          icon(CLOCK),
          m('span', name),
          m('span.position', history.past ? 'in the past' : count(history.steps.length)),
        ),
  )
}
