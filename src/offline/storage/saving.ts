// Puts this tab's writes and entries in the storage, erases those that have ended, and tells the other tabs.
import { sameValue } from '../../part'
import type { LinkContext } from './context'
import { strayIn } from './copies'
import { createEntrySaver } from './entries'
import { after, attempt, type Soon } from './line'
import type { Message } from './messages'
import type { Link } from './orders'
import { type Problem, problemOf } from './platform'
import type { Turns } from './turns'

export interface Saving extends Pick<Link, 'add' | 'defer' | 'end' | 'keep'> {
  /** Tries again what the storage has failed to do. */
  readonly catchUp: () => void
  /** Forgets the entries that are not stored yet. */
  readonly dropEntries: () => void
}

export function createSaving(context: LinkContext, turns: Turns): Saving {
  const { platform, ledger, inLine, version, tell, post, warn, syncLater } = context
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
    if (changed.size) inLine(() => platform.save({ entries: changed }), warn)
  }

  /** Erases all the writes that have ended by now, so a quick server never gets far ahead of the disk. */
  function erase(changed?: ReturnType<typeof entries.take>): Soon<void> {
    const all = [...ledger.erasing]
    if (!all.length && !changed?.size) return
    return after(platform.save({ entries: changed, ended: all.map(([key]) => key) }), () => {
      for (const [key, write] of all) {
        ledger.erasing.delete(key)
        // Told again, for a tab that has read the outbox meanwhile.
        post({ type: 'ended', key }, write ? write.user : context.user)
      }
    })
  }

  function store(key: string, isUntried: boolean): void {
    const job = (): Soon<void> => {
      if (!ledger.unsaved.has(key)) return
      const given = ledger.writes.get(key)!
      // Stored now, it could be sent by another tab before an earlier one that only this tab has.
      const [oldest] = ledger.unsaved
      const isBehind = oldest !== key && sameValue(ledger.writes.get(oldest)!.user, given.user)
      if (isBehind && !turns.isSender()) return tell({ type: 'stored', key, problem })
      const copying = platform.copy(given.input)
      return after(copying, (input) => {
        const write = copying ? { ...given, input } : given
        if (!ledger.add(write)) return
        return after(platform.save({ added: write }), () => {
          if (!ledger.unsaved.delete(key)) return
          tell({ type: 'stored', key, ...(copying && { copy: { input } }) })
          post({ type: 'joined', write, isUntried }, write.user)
          turns.watch()
        })
      })
    }
    inLine(job, (error) => {
      problem = problemOf(error)
      tell({ type: 'stored', key, problem })
      syncLater()
    })
  }

  return {
    add(fresh, isUntried) {
      if (process.env.NODE_ENV !== 'production' && strayIn(fresh.input))
        console.warn(
          `The input of the durable write "${fresh.name}" holds ${strayIn(fresh.input)}, which will not be the same after a reload. Pass plain data.`,
        )
      ledger.add({ ...fresh, user: context.user, version })
      ledger.unsaved.add(fresh.key)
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
      inLine(
        () => platform.save({ pause }),
        () => {},
      )
    },
    end(endings) {
      // Told now, so that no tab misses a refusal if this one closes before they are erased.
      for (const one of endings) {
        const { key, outcome } = one
        const write = ledger.writes.get(key)
        ledger.end(key)
        ledger.erasing.set(key, write)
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
      inLine(
        () => erase(entries.take()),
        (error) => (warn(error), inLine(erase, syncLater)),
      )
    },
    keep(changes) {
      const { user, isAway } = context
      if (isAway) return
      for (const [id, entry] of changes) entries.set(id, entry && { ...entry, user, version })
      platform.defer(saveEntries)
    },
    catchUp() {
      inLine(erase, warn)
      // A write that a stored one follows stays unstored, since it would otherwise go after that one.
      const keys = [...ledger.writes.keys()]
      const lastStored = keys.findLastIndex((key) => !ledger.unsaved.has(key))
      for (const key of keys.slice(lastStored + 1)) store(key, false)
    },
    dropEntries: () => void entries.take(),
  }
}
