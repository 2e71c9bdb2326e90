import type { Dispatch } from '../../src/program/effect'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import { commonEnds, firstDifference, type Known } from '../../src/history/changes'
import { printBriefly } from '../../src/history/print-value'
import { decode, type Json, type JsonObject, tagOf } from '../../src/history/value-json'
import type { PanelAction, PanelState } from './program'

/** How many members of a branch are shown at first, and how many more at each request. */
const PAGE = 30
/** Past this depth a changed branch waits for a click, which bounds the size of the tree. */
const OPEN_DEPTH = 5

/** A member in two states. It is missing from one if it was added or removed. */
interface Member {
  readonly label: string
  readonly before: Json | undefined
  readonly after: Json | undefined
}

interface Branch {
  readonly kind: 'Array' | 'Set' | 'Map' | 'Object'
  readonly content: readonly Json[] | JsonObject
}

interface Tree extends Controls {
  readonly known: Known
  /** The branches that have opened themselves. One that is reached again waits for a click. */
  readonly opened: Set<Json>
}

interface Controls {
  readonly branches: PanelState['branches']
  readonly dispatch: Dispatch<PanelAction>
}

function branchOf(json: Json | undefined): Branch | undefined {
  if (typeof json !== 'object' || !json) return
  if (Array.isArray(json)) return { kind: 'Array', content: json }
  const tag = tagOf(json)
  if (!tag) return { kind: 'Object', content: json }
  const content = (json as JsonObject)[tag] as Json[]
  if (tag === '$set' || tag === '$map') return { kind: tag === '$set' ? 'Set' : 'Map', content }
}

const print = (json: Json, length?: number): string => printBriefly(decode(json), length)

function summarize(json: Json): string {
  const branch = branchOf(json)
  if (!branch) return print(json)
  const { kind, content } = branch
  if (kind !== 'Object') return `${kind}(${(content as Json[]).length})`
  const names = Object.keys(content)
  return names.length ? `{ ${names.slice(0, 4).join(', ')}${names.length > 4 ? ', …' : ''} }` : '{}'
}

/** Lines up two lists by what they share at their ends, so one removal marks one member. */
function pairLists(before: readonly Json[], after: readonly Json[]): Member[] {
  const [, tail] = commonEnds(before, after)
  const [oldEnd, newEnd] = [before.length - tail, after.length - tail]
  const members: Member[] = []
  for (let index = 0; index < Math.max(oldEnd, newEnd); index++) {
    members.push({
      label: String(index),
      before: index < oldEnd ? before[index] : undefined,
      after: index < newEnd ? after[index] : undefined,
    })
  }
  for (let index = newEnd; index < after.length; index++) {
    members.push({ label: String(index), before: after[index], after: after[index] })
  }
  return members
}

function pairMembers(before: Branch, after: Branch): Member[] {
  if (after.kind === 'Array' || after.kind === 'Set') {
    return pairLists(before.content as Json[], after.content as Json[])
  }
  const [old, now] = [before, after].map(
    ({ kind, content }) =>
      new Map(
        kind === 'Map'
          ? (content as [Json, Json][]).map(([key, value]) => [print(key), value])
          : Object.entries(content).map(([key, value]) => [key.replace(/^\$/, ''), value]),
      ),
  )
  return [...new Set([...now.keys(), ...old.keys()])].map((label) => ({
    label,
    before: old.get(label),
    after: now.get(label),
  }))
}

const isChanged = ({ known }: Tree, { before, after }: Member): boolean =>
  !!firstDifference(before, after, known)

function viewMembers(tree: Tree, members: Member[], keys: string[], count: number): Children {
  // A long branch shows the members around its first change.
  const change = members.findIndex((member) => isChanged(tree, member))
  const first = Math.max(0, Math.min(change - 2, members.length - count))
  const more = (hidden: number): Children =>
    hidden > 0 &&
    m(
      'li',
      m(
        'button.more',
        {
          onclick: () =>
            tree.dispatch({ type: 'resized', path: JSON.stringify(keys), members: count * 4 }),
        },
        `${hidden.toLocaleString('en')} more…`,
      ),
    )
  return m(
    'ul',
    more(first),
    members
      .slice(first, first + count)
      .map((member) => viewMember(tree, member, [...keys, member.label])),
    more(members.length - first - count),
  )
}

function viewMember(tree: Tree, member: Member, keys: string[]): Children {
  const { label, before, after } = member
  const name = m('span.key', label, ': ')
  if (after === undefined) return m('li', m('del', name, summarize(before!)))

  const [old, branch] = [branchOf(before), branchOf(after)]
  const changed = isChanged(tree, member)
  const sameKind = !!branch && old?.kind === branch.kind
  const summary = summarize(after)
  const line =
    !changed || sameKind
      ? [name, m(branch ? 'span.summary' : 'span', summary)]
      : before === undefined
        ? m('ins', name, summary)
        : [name, m('del', summarize(before)), ' ', m('ins', summary)]
  if (!branch) return m('li', line)

  const path = JSON.stringify(keys)
  const opensItself = changed && keys.length <= OPEN_DEPTH && !tree.opened.has(after)
  if (opensItself) tree.opened.add(after)
  const count = tree.branches[path] ?? (opensItself ? PAGE : 0)
  return m(
    'li',
    m(
      'button.branch',
      {
        class: changed && 'changed',
        'aria-expanded': count > 0,
        onclick: () => tree.dispatch({ type: 'resized', path, members: count ? 0 : PAGE }),
      },
      line,
    ),
    count > 0 && viewMembers(tree, pairMembers(sameKind ? old : branch, branch), keys, count),
  )
}

/** A state, with what was added, removed or replaced since the one before it marked. */
export function viewStateTree(controls: Controls, before: Json, after: Json): Children {
  const tree: Tree = { ...controls, known: new WeakMap(), opened: new Set() }
  const [old, branch] = [branchOf(before), branchOf(after)]
  return branch && old?.kind === branch.kind
    ? viewMembers(tree, pairMembers(old, branch), [], tree.branches['[]'] ?? PAGE)
    : m('ul', viewMember(tree, { label: 'state', before, after }, ['state']))
}
