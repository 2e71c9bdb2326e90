// A tab's copy of the stored writes, of every user. From it they are stored again if the storage is erased.
import { type Contents, isWrite, type KeptWrite } from './format'
import { after, type Soon } from './job-queue'
import type { Platform } from './platform'

/** A tab that was frozen may store ended writes again, so this many of their keys are remembered. */
const MAX_ENDED = 1000

export interface Backup {
  /** By key, oldest first. */
  readonly writes: ReadonlyMap<string, KeptWrite>
  /** The keys of this tab's writes that the storage does not have yet. */
  readonly unsaved: Set<string>
  /** The writes that have ended, and that this tab has yet to erase from the storage. */
  readonly erasing: Map<string, KeptWrite | undefined>
  /** Returns false for a write that has ended already. */
  readonly add: (write: KeptWrite) => boolean
  readonly end: (key: string) => void
  /** Reads the storage and follows it, unless it was erased: then it is given the writes again. */
  readonly load: (withEntries: boolean) => Soon<Contents & { readonly wasErased: boolean }>
}

export function createBackup(platform: Platform, session: string): Backup {
  const writes = new Map<string, KeptWrite>()
  const unsaved = new Set<string>()
  const erasing = new Map<string, KeptWrite | undefined>()
  const ended = new Set<string>()
  let id: string | undefined
  let databasesMade = 0

  function follow(contents: Contents): void {
    const old = new Map(writes)
    writes.clear()
    for (const one of contents.writes.filter(isWrite)) {
      if (ended.has(one.key)) erasing.set(one.key, one)
      // The copy in memory is kept, since the files of a stored one go when the storage is erased.
      if (!erasing.has(one.key)) writes.set(one.key, old.get(one.key) ?? one)
    }
    for (const key of unsaved) writes.set(key, old.get(key)!)
    id = contents.id
  }

  return {
    writes,
    unsaved,
    erasing,
    add: (write) => !ended.has(write.key) && !!writes.set(write.key, write),
    end(key) {
      writes.delete(key)
      unsaved.delete(key)
      ended.add(key)
      if (ended.size > MAX_ENDED) ended.delete(ended.values().next().value!)
    },
    load: (withEntries) =>
      after(platform.load(withEntries), (contents) => {
        const wasErased = id !== undefined && contents.id !== id
        const done = (last: Contents): Contents & { wasErased: boolean } => (
          follow(last),
          { ...last, wasErased }
        )
        if (contents.id && !wasErased) return done(contents)
        const restored = [...writes.values()].filter(({ key }) => !unsaved.has(key))
        const revision = {
          id: `${session} ${databasesMade++}`,
          ...(restored.length > 0 && { restored }),
        }
        return after(platform.save(revision), () =>
          after(platform.load(withEntries), (last) => {
            // Erasing takes a while, and may have taken these too. The next load then restores them.
            const keys = new Set(last.writes.map((one) => one?.key))
            const isWhole = last.id && restored.every(({ key }) => keys.has(key))
            return isWhole || !wasErased ? done(last) : { ...last, wasErased }
          }),
        )
      }),
  }
}
