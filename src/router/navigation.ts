import {
  type Departure,
  type History,
  type HistoryEntry,
  type Move,
  moveOfLink,
  type Owner,
} from './history'

/** Holds the navigations to the URLs for which `leaves` is true. */
export interface Blocker {
  readonly leaves: (url: string) => boolean
  readonly hold: (departure: Departure) => void
}

/** A history, with those who listen to it and those who may hold it back. */
export interface Navigation extends Pick<History, 'current' | 'go'>, Pick<Owner, 'follow'> {
  readonly navigate: (entry: HistoryEntry, move: Move) => void
  /** Does what a blocker held. */
  readonly proceed: (departure: Departure) => void
  readonly listen: (listener: (entry: HistoryEntry) => void) => () => void
  readonly block: (blocker: Blocker) => () => void
  readonly isWatched: () => boolean
}

export function createNavigation(createHistory: (owner: Owner) => History): Navigation {
  const listeners = new Set<(entry: HistoryEntry) => void>()
  const blockers = new Set<Blocker>()
  let unwatch: () => void

  const holderOf: Owner['holderOf'] = (url) => [...blockers].find(({ leaves }) => leaves(url))?.hold
  const navigate: Navigation['navigate'] = (entry, move) => {
    const hold = holderOf(entry.url)
    if (hold) hold({ ...entry, move })
    else history.navigate(entry, move)
  }
  const follow: Owner['follow'] = (url, keeps) =>
    navigate({ url, state: null }, moveOfLink(url === history.current().url, keeps))
  const changed = (): void => {
    // Read for each listener, because an earlier one may have redirected.
    for (const listener of [...listeners]) listener(history.current())
  }
  const history = createHistory({ changed, follow, holderOf })

  return {
    current: history.current,
    go: history.go,
    navigate,
    follow,
    proceed: ({ move, ...entry }) =>
      typeof move === 'number' ? history.go(move, true) : history.navigate(entry, move),
    listen(listener) {
      if (!listeners.size) unwatch = history.watch()
      listeners.add(listener)
      listener(history.current())
      return () => {
        listeners.delete(listener)
        if (!listeners.size) unwatch()
      }
    },
    block(blocker) {
      blockers.add(blocker)
      return () => void blockers.delete(blocker)
    },
    isWatched: () => listeners.size > 0,
  }
}
