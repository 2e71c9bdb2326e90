/** A place in the history. `url` is the app's own: it has no origin, base path or `#` prefix. */
export interface HistoryEntry {
  readonly url: string
  readonly state: unknown
}

/** How a navigation changes the history. `revisit` replaces the entry but starts the page afresh, as a link to the current page does. `keep` adds an entry, and leaves the scroll and the focus alone. */
export type Move = 'push' | 'replace' | 'revisit' | 'keep'

export const addsEntry = (move: Move): boolean => move === 'push' || move === 'keep'

/** The move that a link makes. One to the current URL adds no entry. */
export const moveOfLink = (isHere: boolean, keeps?: boolean): Move =>
  keeps ? (isHere ? 'replace' : 'keep') : isHere ? 'revisit' : 'push'

/** A navigation that has yet to happen: to a new entry, or some steps back or forward. */
export interface Departure extends HistoryEntry {
  readonly move: Move | number
}

/** A stack of entries: the browser's, or one in memory. */
export interface History {
  readonly current: () => HistoryEntry
  readonly navigate: (entry: HistoryEntry, move: Move) => void
  /** A `confirmed` move is not held. */
  readonly go: (steps: number, confirmed?: boolean) => void
  /** Starts watching the outside world, and returns the function that stops. */
  readonly watch: () => () => void
}

/** What a history tells, and asks of, the navigation that owns it. */
export interface Owner {
  readonly changed: () => void
  /** Takes a click on a link to this URL. */
  readonly follow: (url: string, keeps?: boolean) => void
  /** If leaving for this URL must be confirmed, the function that asks for that. */
  readonly holderOf: (url: string) => ((departure: Departure) => void) | undefined
}

/** The entries of a history in memory. They are apart from it, so that a test can reload. */
export interface Stack {
  readonly entries: HistoryEntry[]
  index: number
}

export const createStack = (url: string): Stack => ({ entries: [{ url, state: null }], index: 0 })

/** A history that needs no browser. */
export function memoryHistory(stack: Stack, { changed, holderOf }: Owner): History {
  const { entries } = stack
  return {
    current: () => entries[stack.index],
    navigate({ url, state }, move) {
      // Cloned as the browser would, so that a state which works in a test works there too.
      const copy = { url, state: state === null ? state : structuredClone(state) }
      if (addsEntry(move)) entries.length = ++stack.index
      entries[stack.index] = copy
      changed()
    },
    go(steps, confirmed) {
      const entry = entries[stack.index + steps]
      if (!entry) return
      const hold = !confirmed && holderOf(entry.url)
      if (hold) return hold({ ...entry, move: steps })
      stack.index += steps
      changed()
    },
    watch: () => () => {},
  }
}
