import { describeEffect } from '../../src/history/describe-effect'
import { askerOf, shownPosition, shownState, stateAt, type Step } from '../../src/history/history'
import { printBriefly } from '../../src/history/print-value'
import { workAt } from '../../src/history/step-work'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import { viewLabel } from './action-list'
import { viewChanges } from './changes'
import { shownJson, shownValue } from './masked'
import { type Print, printWork, type Work } from './print-work'
import { count, type PanelProps } from './props'
import { viewStateTree } from './state-tree'
import { viewTiming } from './timing'

const MAX_EFFECTS = 20
const MAX_ANSWERS = 5

function viewWork(work: Work, print: Print): Children {
  const notes = [
    work.delay !== undefined && `after ${count(work.delay)} ms`,
    work.key !== undefined && `latest ${print(work.key)}`,
    work.scope && `in ${work.scope.map((key) => print(key).replace(/^'(.*)'$/, '$1')).join(' / ')}`,
  ].filter(Boolean)
  return m(
    'li',
    printWork(work, print),
    notes.length > 0 && m('span.summary', ` ${notes.join(' · ')}`),
  )
}

const viewEffects = (effects: readonly Work[], print: Print): Children =>
  effects.length > 0 && [
    m('h3', 'Effects'),
    m(
      'ul.code.effects',
      effects.slice(0, MAX_EFFECTS).map((work) => viewWork(work, print)),
      effects.length > MAX_EFFECTS &&
        m('li.summary', `and ${count(effects.length - MAX_EFFECTS)} more`),
    ),
  ]

const viewLink = (props: PanelProps, words: string, position: number): Children =>
  m(
    'p',
    m(
      'button.link',
      { onclick: () => props.dispatch({ type: 'chose', position }) },
      `${words} step ${position}: `,
      viewLabel(props, position),
    ),
  )

/** Links to the steps that a step's effects led to. */
const viewAnswers = (props: PanelProps, asker: Step | undefined): Children =>
  asker &&
  props.history.steps
    .flatMap(({ askedBy }, index) => (askedBy === asker ? index + 1 : []))
    .slice(0, MAX_ANSWERS)
    .map((position) => viewLink(props, 'Led to', position))

/** The step that is shown: what it changed, where it came from, and what it asked for. */
export function viewStep(props: PanelProps): Children {
  const { history } = props
  const position = shownPosition(history)
  const step = history.steps[position - 1]
  const after = shownState(history)
  const before = step ? stateAt(history, position - 1) : after
  const context = [before, step?.cause?.action, after]
  const [old, , now] = shownJson(props, context)
  const print: Print = (value, length) => printBriefly(shownValue(props, context, value), length)
  const withoutAction = step ? 'None: the state was set.' : 'None: the history starts here.'
  const asker = step && askerOf(history, step)

  return m(
    '.step',
    step && m('div', m('h3', 'Changes'), viewChanges(props, old, now)),
    m(
      'div',
      m('h3', 'Action'),
      asker !== undefined && viewLink(props, 'Asked for by', asker),
      step?.cause
        ? m('p.code.action', print(step.cause.action, 500))
        : m('p.summary', withoutAction),
      step?.error !== undefined && m('p.failed', step.error),
      viewEffects(describeEffect<unknown, unknown>(workAt(history, position)), print),
      viewAnswers(props, step ?? history.opening),
      step?.took && viewTiming(step.took),
      m('h3', 'State'),
      m('.code.tree', viewStateTree(props, now)),
    ),
  )
}
