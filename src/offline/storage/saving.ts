// Puts this tab's writes and entries in the storage, erases those that have ended, and tells the other tabs.
import { sameValue } from '../../part'
import type { LinkContext } from './context'
import { findUnstorable } from './copies'
import { createEntrySaver } from './entries'
import { after, attempt, type Soon } from './job-queue'
import type { Message } from './messages'
import type { Link } from './commands'
import { type Problem, problemOf } from './platform'
import type { Election } from './election'

export interface Saving extends Pick<Link, 'add' | 'defer' | 'end' | 'keep'> {
  /** Tries again what the storage has failed to do. */
  readonly catchUp: () => void
  /** Forgets the entries that are not stored yet. */
  readonly dropEntries: () => void
}

export function createSaving(context: LinkContext, election: Election): Saving {
  const { platform, backup, enqueue, version, tell, post, warn, syncLater } = context
  const entries = createEntrySaver()
  /** Why the last write could not be stored. */
  let problem: Problem = 'blocked'

  /** If the message cannot be cloned, the other tabs get a plainer one. */
  const postOr = (message: Message, plainer: Message, user: unknown): Soon<void> =>
    attempt(
      () => post(message, user),
      () => post(plainer, user),
    )

  function saveEntries(): void {
    const changed = entries.take()
    if (changed.size) enqueue(() => platform.save({ entries: changed }), warn)
  }

  /** Erases all the writes that have ended by now, so a quick server never gets far ahead of the disk. */
  function erase(changed?: ReturnType<typeof entries.take>): Soon<void> {
    const all = [...backup.erasing]
    if (!all.length && !changed?.size) return
    return after(platform.save({ entries: changed, ended: all.map(([key]) => key) }), () => {
      for (const [key, write] of all) {
        backup.erasing.delete(key)
        // Told again, for a tab that has read the outbox meanwhile.
        post({ type: 'ended', key }, write ? write.user : context.user)
      }
    })
  }

  function store(key: string, isUntried: boolean): void {
    const job = (): Soon<void> => {
      if (!backup.unsaved.has(key)) return
      const given = backup.writes.get(key)!
      // Stored now, it could be sent by another tab before an earlier one that only this tab has.
      const [oldest] = backup.unsaved
      const isBehind = oldest !== key && sameValue(backup.writes.get(oldest)!.user, given.user)
      if (isBehind && !election.isSender()) return tell({ type: 'stored', key, problem })
      const copying = platform.copy(given.input)
      return after(copying, (input) => {
        const write = copying ? { ...given, input } : given
        if (!backup.add(write)) return
        return after(platform.save({ added: write }), () => {
          if (!backup.unsaved.delete(key)) return
          tell({ type: 'stored', key, ...(copying && { copy: { input } }) })
          post({ type: 'joined', write, isUntried }, write.user)
          election.watch()
        })
      })
    }
    enqueue(job, (error) => {
      problem = problemOf(error)
      tell({ type: 'stored', key, problem })
      syncLater()
    })
  }

  return {
    add(fresh, isUntried) {
      if (process.env.NODE_ENV !== 'production' && findUnstorable(fresh.input))
        console.warn(
          `The input of the durable write "${fresh.name}" holds ${findUnstorable(fresh.input)}, which will not be the same after a reload. Pass plain data.`,
        )
      backup.add({ ...fresh, user: context.user, version })
      backup.unsaved.add(fresh.key)
      // After a reload, the write needs the entries that it changes to be shown.
      saveEntries()
      store(fresh.key, isUntried)
    },
    defer(deferral) {
      const message = { type: 'deferred', ...deferral } as const
      postOr(message, { ...message, error: undefined }, context.user)
      const { event, ...facts } = deferral
      if (event !== 'throttled') return
      const pause = { ...facts, until: platform.now() + facts.wait }
      // If this fails, a reload merely cuts the pause short.
      enqueue(
        () => platform.save({ pause }),
        () => {},
      )
    },
    end(endings) {
      // Told now, so that no tab misses a refusal if this one closes before they are erased.
      for (const one of endings) {
        const { key, outcome } = one
        const write = backup.writes.get(key)
        backup.end(key)
        backup.erasing.set(key, write)
        // Without the reply, the other tabs read its result from the server.
        const plainer =
          outcome?.ok === false
            ? { ...outcome, value: { message: 'The write was refused.' } }
            : undefined
        postOr(
          { type: 'ended', ...one },
          { type: 'ended', key, outcome: plainer },
          write ? write.user : context.user,
        )
      }
      // The entries that a write has changed are stored with its end, or a reload would show it undone.
      enqueue(
        () => erase(entries.take()),
        (error) => (warn(error), enqueue(erase, syncLater)),
      )
    },
    keep(changes) {
      const { user, isAway } = context
      if (isAway) return
      for (const [id, entry] of changes) entries.set(id, entry && { ...entry, user, version })
      platform.defer(saveEntries)
    },
    catchUp() {
      enqueue(erase, warn)
      // A write stays unstored if a later one is stored already, since storing it now would reverse their order.
      const keys = [...backup.writes.keys()]
      const lastStored = keys.findLastIndex((key) => !backup.unsaved.has(key))
      for (const key of keys.slice(lastStored + 1)) store(key, false)
    },
    dropEntries: () => void entries.take(),
  }
}
