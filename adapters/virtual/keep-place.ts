import { PLACED_EVENT } from '../../src/program/host'
import { createSlot, offsetOf, type Place, placeIn, placesLeftIn } from './places'
import { isLaidOut, type Scroller } from './scroller'
import type { Rows } from './viewport'

/** Brings the reader of one list back to the same row, whatever has moved it. */
export interface PlaceKeeper {
  /** After a draw or a scroll. `hasMoved` says that the list starts elsewhere in its scroller. */
  readonly check: (list: HTMLElement, scroller: Scroller, rows: Rows, hasMoved?: boolean) => void
  readonly noteHidden: () => void
  /** From when the list is hidden until the reader's row is back in its place. */
  readonly isAway: () => boolean
  /** The least height, so that an offset which is about to be restored can be reached. */
  readonly room: () => number
}

/** `goTo` returns false if the list has no such row. */
export function createPlaceKeeper(
  goTo: (place: Place, done: () => void) => boolean,
  redraw: () => void,
): PlaceKeeper {
  const remember = createSlot()
  let place: Place | undefined
  let wasHidden = false
  let isReturning = false
  /** Where this list was left before. They count until it is first scrolled. */
  let earlier: readonly Place[] | undefined
  let firstOffset: number
  let room = 0

  const check: PlaceKeeper['check'] = (list, scroller, rows, hasMoved) => {
    if (!isLaidOut(list)) return void (wasHidden = true)
    if (isReturning || !rows.count) return
    const offset = offsetOf(scroller)
    const isHere = (one: Place): boolean => Math.abs(one.offset - offset) < 1
    if (!earlier) {
      earlier = placesLeftIn(list.id)
      firstOffset = offset
    }
    // If the offset has changed too, the user has scrolled on or the browser has made up for the move.
    const lost = place && (wasHidden || (hasMoved && isHere(place))) ? place : earlier.find(isHere)
    const isShownAgain = wasHidden
    wasHidden = false
    if (lost || offset !== firstOffset) earlier = []
    const needed = Math.max(0, ...earlier.map((one) => (one.count === rows.count ? one.height : 0)))
    const isOtherRoom = needed !== room
    room = needed

    if (lost) {
      // The router holds the offset that it has restored, and must now leave it to this list.
      scroller.dispatchEvent(new Event(PLACED_EVENT))
      // Scrolling draws the list, which comes back here.
      isReturning = true
      isReturning = goTo(lost, () => {
        isReturning = false
        redraw()
      })
    }
    if (isOtherRoom || isShownAgain) redraw()
    if (isReturning) return
    place = placeIn(list, scroller, rows)
    // A router scrolls to the top before it takes the list away, so that is no place to come back to.
    if (place) remember(place)
  }

  return {
    check,
    noteHidden: () => void (wasHidden = true),
    isAway: () => wasHidden || isReturning,
    room: () => room,
  }
}
