// Where readers have left lists. A router restores a scroll offset, but in a list that is made anew
// the rows above are estimates again, so that offset would show another row.
import { isWindow, type Scroller } from './scroller'
import type { RowKey } from './viewport'

/** The row at the top of the screen, and the list around it. */
export interface Place {
  /** The row's key as text, which can be stored. */
  readonly key: string
  /** How far the row's top is below that of the screen. */
  readonly top: number
  readonly offset: number
  readonly id: string
  readonly count: number
  readonly height: number
}

const STORAGE_KEY = 'ulmus-rows'
const MAX_PLACES = 20

/** The newest first. A list that is on the page has one slot, which it keeps up to date. */
let slots: { place: Place }[] | undefined

function allSlots(): { place: Place }[] {
  if (slots) return slots
  addEventListener('pagehide', () => {
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify(slots))
    } catch {
      // Without storage, a reloaded list is placed by its estimates.
    }
  })
  try {
    slots = JSON.parse(sessionStorage.getItem(STORAGE_KEY)!).filter(
      ({ place }: { place: Place }) => place.key,
    )
  } catch {
    // Nothing is stored.
  }
  return (slots ??= [])
}

export const placesLeftIn = (id: string): Place[] =>
  allSlots()
    .map(({ place }) => place)
    .filter((place) => place.id === id)

/** Returns the function with which one list notes its latest place. */
export function createSlot(): (place: Place) => void {
  let slot: { place: Place } | undefined
  return (place) => {
    if (slot) slot.place = place
    else slots = [(slot = { place }), ...allSlots()].slice(0, MAX_PLACES)
  }
}

export const offsetOf = (scroller: Scroller): number =>
  isWindow(scroller) ? scroller.scrollY : scroller.scrollTop

/** Nothing while the list's start is on the screen, or while no row is at the screen's top. */
export function placeIn(
  list: HTMLElement,
  scroller: Scroller,
  { count, keyAt }: { readonly count: number; readonly keyAt: (index: number) => RowKey },
): Place | undefined {
  const edge = isWindow(scroller) ? 0 : scroller.getBoundingClientRect().top + scroller.clientTop
  for (const row of list.children as Iterable<HTMLElement>) {
    const { top, bottom } = row.getBoundingClientRect()
    const offset = offsetOf(scroller)
    if (bottom <= edge) continue
    if (top > edge + 1 || !offset) return
    const key = `${keyAt(+row.dataset.index!)}`
    return { key, top: top - edge, offset, id: list.id, count, height: list.offsetHeight }
  }
}
