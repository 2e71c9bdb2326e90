import { commonEnds, firstDifference, type Known } from '../../src/history/changes'
import { type Json, tagOf } from '../../src/history/value-json'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import { branchOf, type Member, pairMembers, print } from './members'
import type { PanelProps } from './props'
import { viewMore } from './state-tree'

/** How many changes are shown at first. */
const PAGE = 8
const MAX_VALUE = 120
/** A list in which more members differ, as one of pixels or samples, is one change. */
const MAX_CHANGED = 10_000

interface Change extends Member {
  /** The labels of the branches around it. */
  readonly path: string
}

/** A field that comes or goes as `undefined` is no news. */
const isAbsent = (json: Json | undefined): boolean =>
  json === undefined || tagOf(json) === '$undefined'

function isRewritten(before: Json | undefined, after: Json | undefined): boolean {
  if (!Array.isArray(before) || !Array.isArray(after) || after.length <= MAX_CHANGED) return false
  const end = after.length - commonEnds(before, after)[1]
  let changed = 0
  for (let index = 0; index < end; index++) changed += +(after[index] !== before[index])
  return changed > MAX_CHANGED
}

/** The innermost members that were added, removed or replaced. */
function changesBetween(before: Json, after: Json): Change[] {
  const known: Known = new WeakMap()
  const entered = new Set<Json>()
  const within = (member: Member, path: string, inner: string): Change[] => {
    if (isAbsent(member.before) && isAbsent(member.after)) return []
    if (!firstDifference(member.before, member.after, known)) return []
    const [old, now] = [branchOf(member.before), branchOf(member.after)]
    // A part that is reached again is listed whole, or its changes would be for each way to it.
    if (!now || old?.kind !== now.kind || entered.has(member.after!)) return [{ ...member, path }]
    if (isRewritten(member.before, member.after)) return [{ ...member, path }]
    entered.add(member.after!)
    return pairMembers(old, now).flatMap((one) =>
      within(one, inner, inner ? `${inner}.${one.label}` : one.label),
    )
  }
  return within({ label: 'state', before, after }, '', '')
}

function viewChange(
  { path, label, before, after }: Change,
  index: number,
  all: Change[],
): Children {
  const name = m('span.key', label, ': ')
  const [old, now] = [before, after].map((json) => json !== undefined && print(json, MAX_VALUE))
  return m(
    'li',
    { class: path && 'inner' },
    path && path !== all[index - 1]?.path && m('.path.summary', path),
    !now
      ? m('del', name, old)
      : !old
        ? m('ins', name, now)
        : [name, m('del', old), ' ', m('ins', now)],
  )
}

/** What a step changed, however deep in the state, with a line for each change. */
export function viewChanges(props: PanelProps, before: Json, after: Json): Children {
  const changes = changesBetween(before, after)
  if (!changes.length) return m('p.summary', 'None.')
  const shown = props.state.branches.changes ?? PAGE
  return m(
    'ul.code.changes',
    changes.slice(0, shown).map(viewChange),
    viewMore(props, 'changes', shown, changes.length),
  )
}
