import { isInWake, panels } from '../past/wake'
import { watchSliderDrag } from './drag'

const TAG = 'ulmus-panel'

export interface PanelHost {
  readonly root: ShadowRoot
  /** Its place above the corner, from 0. */
  readonly slot: number
  readonly remove: () => void
}

/**
 * All that is outside a modal `dialog` is inert. So while one is open the panel lives inside it,
 * and is a popover, to be drawn above it. Returns the function that ends this.
 */
function keepInReach(host: HTMLElement, root: ShadowRoot): () => void {
  let focused: HTMLElement | null = null
  const noteFocus = (): void => {
    if (!isInWake()) focused = root.activeElement as HTMLElement | null
  }

  // An element that has left the document has lost its scroll, so each scroll is noted as it happens.
  const scrolled = new WeakMap<Element, number>()
  const noteScroll = (element: Element): void => void scrolled.set(element, element.scrollTop)
  root.addEventListener('scroll', ({ target }) => noteScroll(target as Element), true)

  const drag = watchSliderDrag(root)
  const place = (): void => {
    const dialogs = [...document.querySelectorAll('dialog[open]')]
    const dialog = dialogs.findLast((one) => one.matches(':modal'))
    const parent = dialog ?? document.documentElement
    if (dialog ? host.parentNode === dialog : host.isConnected && !host.popover) return
    if (host.isConnected) for (const at of root.querySelectorAll('*')) noteScroll(at)
    parent.append(host)
    drag.takeOver()
    host.popover = dialog ? 'manual' : null
    if (dialog) host.showPopover?.()
    // A dialog may also go by being removed, and take the panel along.
    observer.observe(document, { ...watched, childList: !!dialog })
    for (const at of root.querySelectorAll('*')) at.scrollTop = scrolled.get(at) ?? 0
    focused?.focus({ preventScroll: true })
  }

  const watched = { subtree: true, attributeFilter: ['open'] }
  const observer = new MutationObserver(place)
  observer.observe(document, watched)
  // The focus is noted when the user acts, since a dialog has taken it by the time it is noticed.
  const acts = ['click', 'keydown', 'input']
  for (const type of acts) addEventListener(type, noteFocus, true)
  place()
  return () => {
    observer.disconnect()
    drag.stop()
    for (const type of acts) removeEventListener(type, noteFocus, true)
  }
}

/** Adds the panel's element, in the first place above the corner that no other panel has. */
export function createHost(): PanelHost {
  const taken = Array.from(
    document.querySelectorAll<HTMLElement>(TAG),
    (other) => other.dataset.slot,
  )
  let slot = 0
  while (taken.includes(String(slot))) slot++

  const host = document.createElement(TAG)
  panels.add(host)
  host.dataset.slot = String(slot)
  host.style.setProperty('--slot', String(slot))
  const root = host.attachShadow({ mode: 'open' })
  // It goes beside the body, which the app may own.
  const release = keepInReach(host, root)
  return { root, slot, remove: () => (release(), host.remove()) }
}
