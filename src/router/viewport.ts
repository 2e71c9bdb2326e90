import { PLACED_EVENT } from '../program/host'
import { decode } from '../url/escaping'
import { splitUrl } from '../url/parts'
import type { Spelling } from './address-bar'
import { findMarked, findOpener, focusFrom, isFocusFree, type Mark, markFocused } from './focus'
import { indicatedBy, reveal } from './fragment'
import { holdsMain, markedPanes, resettingIfReplaced } from './panes'

type Position = readonly [left: number, top: number]

/** Where an entry was left: the window's scroll, that of each marked pane by its name, and the focus. */
type Place = [
  left: number,
  top: number,
  panes?: Record<string, Position> | undefined,
  focus?: Mark | undefined,
]

/** Moves scroll and focus as the browser does when it loads a page. Entries are known by their keys. */
export interface Viewport {
  /** Notes where the window is scrolled to, before the page changes. */
  readonly leave: () => void
  /** Goes to where this entry was left, or else to its fragment or the top. With `keeps` it stays. */
  readonly arrive: (key: string, url: string, keeps?: boolean) => void
  readonly stop: () => void
}

const STORAGE_KEY = 'ulmus-scroll'
/** More entries than a browser's history holds. */
const MAX_PLACES = 100
/** How long a page may take to load the content that is to be scrolled to or focused. */
const RESTORE_TIMEOUT = 5000

function storedPlaces(): Map<string, Place> {
  try {
    return new Map(JSON.parse(sessionStorage.getItem(STORAGE_KEY)!))
  } catch {
    return new Map()
  }
}

const jumpTo = (scroller: Element | Window, [left, top]: Position | Place): void =>
  scroller.scrollTo({ left, top, behavior: 'instant' })

/** One try at something that needs content which may be late. It returns whether it is done. */
type Attempt = () => boolean | void

/** It holds the position while content comes, since the browser would follow what that pushes down. */
function scrolling(find: () => Element | null | undefined, position: Position | Place): Attempt {
  let last: { scroller: Element; size: number; offset: number } | undefined
  return () => {
    const scroller = find()
    if (!scroller) return
    const size = scroller.scrollHeight + scroller.scrollWidth
    const offset = (): number => scroller.scrollTop + scroller.scrollLeft
    // Someone else has scrolled. Dragging the scrollbar sends no event that would tell of it.
    if (scroller === last?.scroller && size === last.size) return offset() !== last.offset
    jumpTo(scroller, position)
    last = { scroller, size, offset: offset() }
  }
}

/** It is never done, because a redraw that moves or replaces the element takes the focus from it. */
const focusing =
  (find: () => HTMLElement | undefined): Attempt =>
  () => {
    const element = isFocusFree() && find()
    if (element) focusFrom(element)
  }

const starting =
  (fragment: string): Attempt =>
  () => {
    const element = fragment
      ? indicatedBy(fragment)
      : document.querySelector<HTMLElement>('[autofocus]')
    if (fragment && element) reveal(element)
    if (element && isFocusFree()) focusFrom(element)
    return /^(top)?$/i.test(decode(fragment)) || !!element
  }

/** Takes over from the browser, which restores scroll before the app has drawn the page. */
export function watchViewport({ layersOf, write }: Spelling, key: string, url: string): Viewport {
  const places = storedPlaces()
  const listeners = new AbortController()
  const restoration = history.scrollRestoration
  let layers = layersOf(url)
  /** What had the focus in each layer when a dialog opened over it. */
  let openers: (Mark | undefined)[] = []
  /** What is tried on each frame: for the `window`, for the `focus`, and for each pane. */
  const attempts = new Map<string, Attempt>()
  let frame = 0
  let deadline = 0

  const giveUp = (): void => attempts.clear()
  const look = (): void => {
    for (const [name, attempt] of attempts) if (attempt()) attempts.delete(name)
    if (performance.now() > deadline) giveUp()
    // The scroll event that ended an attempt came before this, and was passed over.
    leave()
    frame = attempts.size && requestAnimationFrame(look)
  }
  const seek = (name: string, attempt: Attempt): void => {
    attempts.set(name, attempt)
    deadline = performance.now() + RESTORE_TIMEOUT
    frame ||= requestAnimationFrame(look)
  }

  const leave = (): void => {
    if (attempts.has('window')) return
    const [, , panes, focus] = places.get(key) ?? []
    places.delete(key)
    places.set(key, [scrollX, scrollY, panes, focus])
    if (places.size > MAX_PLACES) places.delete(places.keys().next().value!)
  }
  /** What is still being sought keeps the value that it had. */
  const notePanesAndFocus = (): void => {
    if (!places.has(key)) leave()
    const place = places.get(key)
    if (!place) return
    for (const { dataset, scrollLeft, scrollTop } of markedPanes()) {
      if (!attempts.has(`pane ${dataset.scroll}`))
        place[2] = { ...place[2], [dataset.scroll!]: [scrollLeft, scrollTop] }
    }
    place[3] = markFocused() ?? (attempts.has('focus') ? place[3] : undefined)
  }

  const settle = (fragment: string): void => {
    const place = places.get(key)
    if (!place) return seek('window', starting(fragment))
    const [, , panes, focus] = place
    seek(
      'window',
      scrolling(() => document.scrollingElement, place),
    )
    for (const [name, position] of Object.entries(panes ?? {})) {
      const find = (): Element | undefined =>
        markedPanes().find(({ dataset }) => dataset.scroll === name)
      seek(`pane ${name}`, scrolling(find, position))
    }
    if (focus)
      seek(
        'focus',
        focusing(() => findMarked(focus)),
      )
  }

  const startAtTop = (): void => {
    jumpTo(window, [0, 0])
    for (const [index, pane] of markedPanes().entries()) {
      if (!pane.scrollTop && !pane.scrollLeft) continue
      if (holdsMain(pane)) jumpTo(pane, [0, 0])
      else seek(`top ${index}`, resettingIfReplaced(pane))
    }
  }

  /** The page beneath stays as it is. A dialog takes the focus itself, and is only made to give it back. */
  const changeDialog = (before: readonly string[], fragment: string): void => {
    const depth = layers.length
    if (depth < before.length) {
      const opener = openers[depth - 1] ?? places.get(key)?.[3]
      const { href } = new URL(write(before[depth]), location.href)
      openers.length = depth - 1
      focusFrom(document.body)
      return seek(
        'focus',
        focusing(() => {
          const found = findOpener(opener, href)
          // If this document did not open the dialog, nothing has brought the opener into view.
          if (!opener?.[3].deref) found?.scrollIntoView?.({ block: 'nearest' })
          return found
        }),
      )
    }
    attempts.delete('focus')
    if (depth > before.length) openers[before.length - 1] = markFocused()
    // A dialog that is not modal can be swapped for another from the page beneath.
    else if (
      `${layers}` !== `${before}` &&
      !document.activeElement?.closest('dialog,[role=dialog]')
    )
      openers[depth - 2] = markFocused()
    if (fragment && !places.has(key)) seek('window', starting(fragment))
  }

  const on = (type: string, listener: (event: Event) => void): void =>
    addEventListener(type, listener, { capture: true, passive: true, signal: listeners.signal })
  addEventListener('scroll', leave, { signal: listeners.signal })
  for (const type of ['wheel', 'touchstart', 'pointerdown', 'keydown']) on(type, giveUp)
  // A windowed list knows its reader's row, which is better than an offset.
  on(PLACED_EVENT, ({ target }) => {
    attempts.delete(target instanceof HTMLElement ? `pane ${target.dataset.scroll}` : 'window')
  })
  on('pagehide', () => {
    leave()
    notePanesAndFocus()
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...places].slice(-MAX_PLACES)))
    } catch {
      // Without storage, a reloaded page starts at the top.
    }
  })
  history.scrollRestoration = 'manual'
  settle(splitUrl(url).hash)

  return {
    leave,
    arrive(next, url, keeps) {
      const [before, fragment] = [layers, splitUrl(url).hash]
      if (next !== key) notePanesAndFocus()
      key = next
      layers = layersOf(url)
      if (layers[0] !== before[0]) openers = []
      else if (layers[1] ?? before[1]) return changeDialog(before, fragment)
      if (keeps) return
      giveUp()
      // Done before the app hears of the page, so that its own focus effects have the last word.
      focusFrom(document.body)
      if (!places.has(key) && !indicatedBy(fragment)) startAtTop()
      settle(fragment)
    },
    stop() {
      giveUp()
      listeners.abort()
      history.scrollRestoration = restoration
    },
  }
}
