export type Scroller = HTMLElement | Window

export const isWindow = (scroller: Scroller): scroller is Window => !('ownerDocument' in scroller)

/** False under `display: none`, out of the page, and in jsdom. */
export const isLaidOut = (element: Element): boolean => element.getClientRects().length > 0

const parentOf = (element: Element): HTMLElement | undefined =>
  (element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot)?.host) as
    HTMLElement | undefined

/** The nearest ancestor that scrolls, or else the window. With `orWill`, a box counts before it is full. */
export function scrollerOf(list: HTMLElement, orWill: boolean): Scroller {
  const { body, documentElement, defaultView } = list.ownerDocument
  const overflowOf = (element: Element): string => defaultView!.getComputedStyle(element).overflowY
  for (let at = parentOf(list); at && at !== documentElement; at = parentOf(at)) {
    // The body's overflow is the window's, unless the root has one of its own.
    if (at === body && overflowOf(documentElement) === 'visible') break
    // `overflow-x: hidden` makes `overflow-y` auto, on a box that may grow with the whole list.
    // Something that sticks out of such a box must not make it the screen to fill.
    if (at.clientHeight >= Math.max(list.offsetHeight, defaultView!.innerHeight + 1)) continue
    if (!/auto|scroll/.test(overflowOf(at))) continue
    if (at.scrollHeight > at.clientHeight) return at
    if (orWill && defaultView!.getComputedStyle(at).overflowX !== 'hidden') return at
  }
  return defaultView!
}

/** Where an element's content starts. Unlike a client rect, it ignores scrolling and transforms. */
function topOf(element: HTMLElement): number {
  let top = 0
  for (let at: HTMLElement | null = element; at; at = at.offsetParent as HTMLElement | null)
    top += at.offsetTop + at.clientTop
  return top
}

/** How much the scroller holds above the list. */
export const marginOf = (list: HTMLElement, scroller: Scroller): number =>
  topOf(list) - (isWindow(scroller) ? 0 : topOf(scroller))

/** The room that CSS's `scroll-padding-top` keeps, as for a sticky header. */
export function paddingOf(scroller: Scroller): number {
  const element = isWindow(scroller) ? scroller.document.documentElement : scroller
  const { scrollPaddingTop } = element.ownerDocument.defaultView!.getComputedStyle(element)
  return scrollPaddingTop.endsWith('px') ? parseFloat(scrollPaddingTop) : 0
}
