import { checkSource } from './checks'
import type { Key } from './effect'
import { sameFields } from './same-value'
import { type Source, sourceOf, sourcesOf, type Sub } from './subscription'
import type { Nest, Running } from './subscription-runner'

/** A member that has come or changed, or its id alone for one that has gone. */
export type MemberChange<Member> = readonly [id: Key | undefined, member?: Member]

interface Group<All, Member, Action> {
  /** Tells the group from its siblings. It is not a scope. */
  readonly key: Key
  readonly members: All
  /** What differs between two collections. With none before, that is every member. */
  readonly changes: (before: All | undefined, after: All) => readonly MemberChange<Member>[]
  readonly subscriptions: (member: Member) => Sub<Action>
  /** When one of its fields is no longer the same, every member is asked again. */
  readonly dependsOn?: unknown
}

type AnyGroup = Group<unknown, unknown, unknown>

function nest(follow: Parameters<Nest>[0], report: (error: unknown) => void): ReturnType<Nest> {
  const running = new Map<Key | undefined, readonly Running[]>()
  let last: AnyGroup | undefined

  const set = (id: Key | undefined, sources: readonly Source[]): void => {
    if (process.env.NODE_ENV !== 'production') sources.forEach(checkSource)
    const entries = follow(running.get(id) ?? [], sources)
    if (entries.length) running.set(id, entries)
    else running.delete(id)
  }

  return (source) => {
    const group = source?.group as AnyGroup | undefined
    if (!group) return running.forEach((_, id) => set(id, []))
    const { members, changes, subscriptions, dependsOn } = group
    const changed = last?.members === members ? [] : changes(last?.members, members)
    const due =
      !last || sameFields(last.dependsOn, dependsOn)
        ? changed
        : [...changed.filter(({ length }) => length < 2), ...changes(undefined, members)]
    last = group
    for (const change of due) {
      const [id, member] = change
      try {
        set(id, change.length > 1 ? sourcesOf(subscriptions(member)) : [])
      } catch (error) {
        // A member that throws keeps what it had, and the others go on.
        report(error)
      }
    }
  }
}

/**
 * The subscriptions of a collection. After an action only the members that have changed are asked
 * for theirs, so the cost does not grow with the collection.
 */
export const subscribeEach = <All, Member, Action>(
  group: Group<All, Member, Action>,
): Sub<Action> => sourceOf({ key: group.key, nest, group })

/** Subscriptions whose listing may throw without keeping others from starting. */
export const subscribeApart = <Action>(key: Key, list: () => Sub<Action>): Sub<Action> =>
  subscribeEach({ key, members: list, changes: () => [[key, list]], subscriptions: () => list() })

/** The `changes` of a list. Members that keep their place at either end cost one comparison each. */
export function listChanges<Member>(
  before: readonly Member[] = [],
  after: readonly Member[],
  idOf: (member: Member) => Key | undefined,
  isSame: (a: Member, b: Member) => boolean = Object.is,
): MemberChange<Member>[] {
  const most = Math.min(before.length, after.length)
  let head = 0
  let tail = 0
  while (head < most && isSame(before[head], after[head])) head++
  while (
    head + tail < most &&
    isSame(before[before.length - 1 - tail], after[after.length - 1 - tail])
  )
    tail++
  const old = new Map(before.slice(head, before.length - tail).map((one) => [idOf(one), one]))
  const changed: MemberChange<Member>[] = []
  for (const member of after.slice(head, after.length - tail)) {
    const id = idOf(member)
    if (!old.has(id) || !isSame(old.get(id)!, member)) changed.push([id, member])
    old.delete(id)
  }
  return [...Array.from(old.keys(), (id) => [id] as const), ...changed]
}
