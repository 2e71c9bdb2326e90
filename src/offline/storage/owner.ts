// Whose data the storage holds. The last user whom a tab has opened it for is its owner.
import { sameValue } from '../../part'
import type { LinkContext } from './context'
import { type Contents, isEntry, isWrite, type KeptWrite } from './format'
import { after, type Soon } from './job-queue'
import { problemOf } from './platform'

export interface Ownership {
  /** Reads what is kept for a user, and makes them the owner. With no user, reads the last owner's. */
  readonly open: (user: unknown) => void
  /** Makes this tab's user the owner again. */
  readonly own: () => void
  /** Takes the owner that the storage has, or that another tab has announced. */
  readonly follow: (owner: Contents['owner']) => Soon<void>
}

/** The stored writes of this tab's user. */
export const storedWrites = ({ backup, user }: LinkContext): KeptWrite[] =>
  [...backup.writes.values()].filter(
    (one) => sameValue(one.user, user) && !backup.unsaved.has(one.key),
  )

function tellLoaded(
  context: LinkContext,
  { pause, entries, writes }: Contents,
  isOwner: boolean,
): void {
  const { platform, user, version, isAway } = context
  if (storedWrites(context).some((one) => one.version > version))
    return context.tell({ type: 'troubled', problem: 'newer', isFinal: true })
  // The clock may have been set back, so the pause is never longer than was asked for.
  const wait = pause ? Math.min(pause.until - platform.now(), pause.wait) : 0
  context.tell({
    type: 'loaded',
    user,
    entries: entries.filter(
      (one) => isOwner && isEntry(one) && one.version === version && sameValue(one.user, user),
    ),
    writes: storedWrites(context),
    problem: entries.every(isEntry) && writes.every(isWrite) ? undefined : 'damaged',
    ...(wait > 0 && { pause: { ...pause!, wait } }),
    ...(isAway && { isAway }),
  })
}

export function createOwnership(context: LinkContext): Ownership {
  const { platform, backup, enqueue, tell, post, warn } = context
  /** How often `open` has been called. If a later call has begun, an earlier one's result is dropped. */
  let openings = 0
  let isOpening = false

  function becomeOwner(): Soon<void> {
    const { user } = context
    context.isAway = false
    return after(platform.save({ owner: { user } }), () => post({ type: 'switched' }, user))
  }

  function open(wanted: unknown, owns: boolean): void {
    const own = ++openings
    isOpening = true
    const end = (report: () => void): void => {
      if (openings !== own) return
      isOpening = false
      report()
    }
    enqueue(
      () =>
        after(backup.load(true), (contents) => {
          const { owner } = contents
          context.user = wanted === undefined ? owner?.user : wanted
          const isOwner = wanted === undefined || (!!owner && sameValue(owner.user, wanted))
          context.isAway = !isOwner && !owns
          const owning = isOwner || !owns ? undefined : becomeOwner()
          return after(owning, () => end(() => tellLoaded(context, contents, isOwner)))
        }),
      (error) => {
        const problem = problemOf(error)
        end(() => (problem === 'newer' ? warn(error) : tell({ type: 'unavailable', problem })))
      },
    )
  }

  /** The other user's arrival has erased this one's entries. */
  function comeBack(): void {
    tell({ type: 'erased' })
    context.sync()
  }

  return {
    open: (user) => open(user, true),
    own: () => enqueue(() => after(becomeOwner(), comeBack), warn),
    follow(owner) {
      const { user, isAway } = context
      if (user === undefined || isOpening) return
      if (!owner) return isAway ? undefined : platform.save({ owner: { user } })
      context.isAway = !sameValue(owner.user, user)
      if (context.isAway === isAway) return
      if (isAway) return comeBack()
      const before = openings
      tell({ type: 'switched' })
      // A program that does not change its user in answer goes on with them, and must be able to store.
      if (openings === before) open(user, false)
    },
  }
}
