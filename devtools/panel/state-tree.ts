import type { Json } from '../../src/history/value-json'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import { type Branch, branchOf, pairMembers, print } from './members'
import { count, type PanelProps } from './props'

/** How many members of a branch are shown at first. */
const PAGE = 30

function summarize(json: Json): string {
  const branch = branchOf(json)
  if (!branch) return print(json)
  const { kind, content } = branch
  if (kind !== 'Object') return `${kind}(${(content as Json[]).length})`
  const names = Object.keys(content)
  return names.length ? `{ ${names.slice(0, 4).join(', ')}${names.length > 4 ? ', …' : ''} }` : '{}'
}

/** The button that shows four times as many members of a list. */
export const viewMore = (
  { dispatch }: PanelProps,
  path: string,
  shown: number,
  total: number,
): Children =>
  total > shown &&
  m(
    'li',
    m(
      'button.more',
      { onclick: () => dispatch({ type: 'resized', path, members: shown * 4 }) },
      `${count(total - shown)} more…`,
    ),
  )

function viewMembers(props: PanelProps, branch: Branch, keys: string[], shown: number): Children {
  const members = pairMembers(branch, branch)
  return m(
    'ul',
    members.slice(0, shown).map(({ label, after }) => viewMember(props, after!, [...keys, label])),
    viewMore(props, JSON.stringify(keys), shown, members.length),
  )
}

function viewMember(props: PanelProps, json: Json, keys: string[]): Children {
  const branch = branchOf(json)
  const line = [
    m('span.key', keys.at(-1), ': '),
    m(branch ? 'span.summary' : 'span', summarize(json)),
  ]
  if (!branch) return m('li', line)

  const path = JSON.stringify(keys)
  const shown = props.state.branches[path] ?? 0
  const onclick = (): void => props.dispatch({ type: 'resized', path, members: shown ? 0 : PAGE })
  return m(
    'li',
    m('button.branch', { 'aria-expanded': shown > 0, onclick }, line),
    shown > 0 && viewMembers(props, branch, keys, shown),
  )
}

/** A whole state. A branch that is opened stays open from step to step. */
export function viewStateTree(props: PanelProps, state: Json): Children {
  const branch = branchOf(state)
  return branch
    ? viewMembers(props, branch, [], props.state.branches['[]'] ?? PAGE)
    : m('ul', viewMember(props, state, ['state']))
}
