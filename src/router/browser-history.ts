import { splitUrl } from '../url/parts'
import type { Spelling } from './address-bar'
import { followedLink, keepsPlace } from './clicks'
import { addsEntry, type History, type HistoryEntry, type Owner } from './history'
import { createHistoryWriter, type Stored } from './history-writer'
import { type Viewport, watchViewport } from './viewport'

/** More entries than a browser's history holds. */
const MAX_PATHS = 100

const pageOf = (url: string): string => url.split('#')[0]

const newKey = (): string => Math.random().toString(36).slice(2)

/** What the current entry holds. One that the browser or other code made is marked as at `index`. */
function storedHere(index: number): Stored {
  const found = history.state as Stored | null
  if (found?.ulmusKey && found.ulmusIndex !== undefined) return found
  const stored = found?.ulmusKey
    ? { ...found, ulmusIndex: index }
    : { ulmusKey: newKey(), ulmusIndex: index, state: found }
  try {
    history.replaceState(stored, '')
  } catch {
    // Past the browser's rate limit the entry stays unmarked, and loses only its scroll position.
  }
  return stored
}

/** The browser's history. While watched, it takes the clicks on links to the app's routes. */
export function browserHistory(spelling: Spelling, { changed, follow, holderOf }: Owner): History {
  const writer = createHistoryWriter()
  let viewport: Viewport | undefined
  /** The place of the entry that the app was last told of. */
  let index: number | undefined
  /** Set while the browser returns from a held back or forward. It asks for the confirmation. */
  let returned: (() => void) | undefined
  let isConfirmed = false
  /** The path of each entry that has been seen, by its place, and the history's length at the last. */
  const paths: string[] = []
  let length: number | undefined
  let standing: HistoryEntry
  const standAt = (place: number, entry: HistoryEntry): void => {
    paths[(index = place)] = splitUrl((standing = entry).url).path
    delete paths[place - MAX_PATHS]
    length = history.length
  }

  const current = (): HistoryEntry => {
    if (typeof location === 'undefined') {
      throw new TypeError(
        process.env.NODE_ENV !== 'production'
          ? "There is no browser here. Use mode: 'memory', or router.parse(url)."
          : 'There is no browser here.',
      )
    }
    const stored = history.state as Stored | null
    return (
      writer.waiting()?.entry ?? {
        // The full address fits no route, so a page outside the base path is not found.
        url: spelling.read(location, location) ?? location.href,
        state: stored?.ulmusKey ? stored.state : stored,
      }
    )
  }
  const here = (): Stored =>
    writer.waiting()?.stored ?? storedHere(length === history.length ? index! : history.length - 1)

  /** Where an entry without our mark is. The browser has just made it, or other code has replaced its state. */
  const guessPlace = (): number => {
    if (returned) return index!
    const { url } = current()
    const { path } = splitUrl(url)
    const isLast = index === history.length - 1
    if (history.state === null && location.href.includes('#')) {
      // A jump to a fragment adds an entry, unless `location.replace` made it. Where the length cannot
      // tell, too low a guess is the safe one: a move that is undone by too many steps goes nowhere.
      if (pageOf(url) === pageOf(standing.url)) return index! + +(history.length !== length)
      if (spelling.usesHash && isLast && !paths.includes(path)) return index!
    }
    const isSeenBefore = paths.includes(path) && !paths.slice(index, index! + 2).includes(path)
    return index! + (isLast || isSeenBefore ? -1 : 1)
  }

  const navigate: History['navigate'] = ({ url, state: given }, move) => {
    // Cloned now, so that a state which the browser would refuse is refused to the caller.
    const state = structuredClone(given)
    viewport?.leave()
    const { ulmusKey, ulmusIndex } = here()
    const adds = addsEntry(move)
    const place = ulmusIndex + +adds
    const stored = { ulmusKey: move === 'replace' ? ulmusKey : newKey(), ulmusIndex: place, state }
    // Resolved here, because history methods would resolve it against a <base> element.
    const address = new URL(spelling.write(url), location.href)
    writer.write({ entry: { url, state }, stored, address, adds })
    standAt(place, { url, state })
    viewport?.arrive(stored.ulmusKey, url, move === 'replace' || move === 'keep')
    changed()
  }

  const onPopState = (): void => {
    writer.drop()
    const { ulmusKey, ulmusIndex } = storedHere(guessPlace())
    const steps = ulmusIndex - index!
    const ask = returned
    const mayHold = !isConfirmed
    returned = undefined
    isConfirmed = false
    if (ask && !steps) return ask()

    const entry = current()
    const hold = mayHold && holderOf(entry.url)
    if (hold && !steps) {
      // The entry has been replaced, so it gets its address back.
      navigate(standing, 'replace')
      return hold({ ...entry, move: 'revisit' })
    }
    if (hold) {
      // The move cannot be prevented, so it is undone, and done again if the user confirms.
      returned = () => hold({ ...entry, move: steps })
      return history.go(-steps)
    }
    standAt(ulmusIndex, entry)
    viewport!.arrive(ulmusKey, entry.url)
    changed()
  }

  const onClick = (event: MouseEvent): void => {
    const link = followedLink(event)
    const url = link && spelling.readLink(link, location)
    if (!url) return
    // The address bar may be behind, and the browser would resolve a fragment against that.
    writer.flush()
    // A jump within the page is left to the browser, which alone can set :target.
    const samePage = link.pathname === location.pathname && link.search === location.search
    if (samePage && link.href.includes('#') && !spelling.usesHash) return
    event.preventDefault()
    follow(url, keepsPlace(event))
  }

  return {
    current,
    navigate,
    go(steps, confirmed = false) {
      writer.flush()
      isConfirmed = confirmed
      history.go(steps)
    },
    watch() {
      const entry = current()
      const stored = here()
      standAt(stored.ulmusIndex, entry)
      viewport = watchViewport(spelling, stored.ulmusKey, entry.url)
      addEventListener('popstate', onPopState)
      addEventListener('click', onClick)
      addEventListener('pagehide', writer.flush)
      return () => {
        viewport!.stop()
        viewport = undefined
        removeEventListener('popstate', onPopState)
        removeEventListener('click', onClick)
        removeEventListener('pagehide', writer.flush)
      }
    },
  }
}
