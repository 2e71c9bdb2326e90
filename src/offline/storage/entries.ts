// The changes to the kept entries that have yet to be stored.
import { findUnstorable } from './copies'
import type { KeptEntry } from './format'

type Changes = Map<string, KeptEntry | undefined>

export interface EntrySaver {
  /** Without an entry, it is to be erased. */
  readonly set: (id: string, entry: KeptEntry | undefined) => void
  /** Gives the changes, and forgets them. An entry that would not come back the same is erased. */
  readonly take: () => Changes
}

export function createEntrySaver(): EntrySaver {
  let changes: Changes = new Map()
  const explained = new Set<string>()

  function explain(id: string, unstorable: string): void {
    const name = id.split('(')[0]
    if (explained.has(name)) return
    explained.add(name)
    console.warn(
      `${id} is not kept offline. It holds ${unstorable}, which would not come back the same. Keep plain data, and make such objects in the view.`,
    )
  }

  return {
    set: (id, entry) => void changes.set(id, entry),
    take() {
      const taken = changes
      changes = new Map()
      for (const [id, entry] of taken) {
        const unstorable = entry && findUnstorable([entry.input, entry.value])
        if (!unstorable) continue
        taken.set(id, undefined)
        if (process.env.NODE_ENV !== 'production') explain(id, unstorable)
      }
      return taken
    },
  }
}
