import type { Dispatch } from '../../src/program/effect'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import {
  describeEffect,
  type EffectDescription,
  functionName,
} from '../../src/history/describe-effect'
import { type History, shownPosition, shownState, stateAt } from '../../src/history/history'
import { printBriefly } from '../../src/history/print-value'
import { maskSecrets, masksShown } from '../../src/history/secrets'
import { decode, type Json } from '../../src/history/value-json'
import { ActionList } from './action-list'
import type { PanelAction, PanelState } from './program'
import { viewStateTree } from './state-tree'
import { viewTiming } from './timing'

export interface PanelProps {
  readonly name: string
  readonly history: History
  readonly encode: (value: unknown) => Json
  readonly state: PanelState
  readonly dispatch: Dispatch<PanelAction>
}

const MAX_EFFECTS = 20

const count = (number: number): string => number.toLocaleString('en')

const icon = (path: string): Children =>
  m('svg[viewBox=0 0 16 16][aria-hidden=true]', m('path', { d: path }))
const CLOCK = 'M2.5 8a5.5 5.5 0 1 0 1.8-4.1M4 1.5v2.8h2.8M8 5.2V8l2 1.3'
const CROSS = 'M4 4l8 8M12 4l-8 8'

type Print = (value: unknown, length?: number) => string

function printWork(work: EffectDescription, print: Print): string {
  if ('run' in work) {
    return `${functionName(work.run)}(${work.input === undefined ? '' : print(work.input)})`
  }
  if ('action' in work) return `dispatch ${print(work.action)}`
  if ('cancel' in work) return `cancel ${print(work.cancel)}`
  return work.sequence
    .map((member) => member.map((inner) => printWork(inner, print)).join(' and '))
    .join(', then ')
}

function viewWork(work: EffectDescription, print: Print): Children {
  const notes = [
    work.delay !== undefined && `after ${count(work.delay)} ms`,
    work.key !== undefined && `latest ${print(work.key)}`,
    work.scope && `in ${work.scope.join(' / ')}`,
  ].filter(Boolean)
  return m(
    'li',
    printWork(work, print),
    notes.length > 0 && m('span.summary', ` ${notes.join(' · ')}`),
  )
}

function viewDetails({ history, encode, state, dispatch }: PanelProps): Children {
  const position = shownPosition(history)
  const step = history.steps[position - 1]
  const after = shownState(history)
  const before = step ? stateAt(history, position - 1) : after
  const effects = describeEffect(step?.effect ?? [])
  const isMasked = masksShown(history.secrets)
  const known = [encode(before), isMasked ? encode(step?.cause?.action) : null, encode(after)]
  const [old, , now] = isMasked ? maskSecrets(known, history.secrets).values : known
  const print: Print = (value, length) =>
    printBriefly(
      isMasked ? decode(maskSecrets([...known, encode(value)], history.secrets).values[3]) : value,
      length,
    )
  const withoutAction = step ? 'None: the state was set.' : 'None: the history starts here.'

  return m(
    '.details[role=group][tabindex=0][aria-label=Step]',
    m('h3', 'Action'),
    step?.cause ? m('p.code.action', print(step.cause.action, 500)) : m('p.summary', withoutAction),
    step?.error !== undefined && m('p.failed', step.error),
    effects.length > 0 && [
      m('h3', 'Effects'),
      m(
        'ul.code.effects',
        effects.slice(0, MAX_EFFECTS).map((work) => viewWork(work, print)),
        effects.length > MAX_EFFECTS &&
          m('li.summary', `and ${count(effects.length - MAX_EFFECTS)} more`),
      ),
    ],
    step?.took && viewTiming(step.took),
    m('h3', 'State'),
    m('.code.tree', viewStateTree({ branches: state.branches, dispatch }, old, now)),
  )
}

function viewHeader({ name, dispatch }: PanelProps): Children {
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
    m(
      'button.plain.close[aria-label=Close]',
      { onclick: () => dispatch({ type: 'toggled' }) },
      icon(CROSS),
    ),
  )
}

function viewSlider({ history, dispatch }: PanelProps): Children {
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
    m('span.position', `${count(position)} / ${count(last)}`),
    m(
      'button.live',
      {
        'aria-pressed': !history.past,
        onclick: () => dispatch({ type: 'chose', position: Infinity }),
      },
      'Live',
    ),
  )
}

export function viewPanel(props: PanelProps): Children {
  const { name, history, state, dispatch } = props
  const toggle = (): void => dispatch({ type: 'toggled' })
  return m(
    'aside',
    { 'aria-label': `History of ${name}`, class: history.past && 'past' },
    state.open
      ? m(
          '.panel',
          { onkeydown: (event) => void (event.key === 'Escape' && toggle()) },
          viewHeader(props),
          m('.body', m(ActionList, { history, state, dispatch }), viewDetails(props)),
          m(
            '[role=status]',
            state.notice &&
              m('p.notice', { class: state.notice.failed && 'failed' }, state.notice.text),
          ),
          viewSlider(props),
        )
      : m(
          'button.launcher',
          { title: 'Open the history', onclick: toggle },
          icon(CLOCK),
          m('span', name),
          m('span.position', history.past ? 'in the past' : count(history.steps.length)),
        ),
  )
}
