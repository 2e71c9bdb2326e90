// jsdom has no popovers, and knows too little of `details`.
import { type Disclosures, hidePopover, rivalsOf, showPopover } from '../screen/disclosure'
import { popoverOf, type Tag } from '../screen/tags'
import { autofocusIn, type DomWindow } from './focus'
import { liveSnapshot, shownPopovers, tagOf } from './live-tags'

const stateOf = (isOpen: boolean): string => (isOpen ? 'open' : 'closed')

/** What had the focus when each popover opened. */
const openers = /* @__PURE__ */ new WeakMap<Element, Element | null>()

/** For each popover whose `toggle` is queued, whether it was open before. One event tells of all its changes. */
const queued = /* @__PURE__ */ new WeakMap<Element, boolean>()

let shown = 0

export function disclosuresIn(window: DomWindow): Disclosures {
  const { document } = window

  function fire(element: Element, type: string, was: boolean, is: boolean): boolean {
    const event = new window.Event(type, { cancelable: type === 'beforetoggle' && is })
    return element.dispatchEvent(
      Object.assign(event, { oldState: stateOf(was), newState: stateOf(is) }),
    )
  }

  function queueToggle(element: Element, was: boolean): void {
    if (queued.has(element)) return
    queued.set(element, was)
    window.setTimeout(() => {
      queued.delete(element)
      fire(element, 'toggle', was, shownPopovers.has(element))
    })
  }

  return {
    snapshot: () => liveSnapshot(document),
    announce: ({ element }, opens) => fire(element!, 'beforetoggle', !opens, opens),
    set(tag, opens, restoresFocus) {
      const element = tag.element!
      if (tag.name === 'details') return void element.toggleAttribute('open', opens)
      queueToggle(element, !opens)
      if (opens) {
        shownPopovers.set(element, ++shown)
        if (popoverOf(tag) !== 'manual') openers.set(element, document.activeElement)
        return autofocusIn(element)?.focus()
      }
      shownPopovers.delete(element)
      if (restoresFocus && element.contains(document.activeElement))
        (openers.get(element) as HTMLElement | null | undefined)?.focus()
    },
  }
}

/** Gives elements the popover methods of the HTML standard. */
export function addPopovers(window: DomWindow): void {
  const page = disclosuresIn(window)

  function popoverAt(element: HTMLElement): Tag {
    if (popoverOf(tagOf(element))) return tagOf(element)
    throw new window.DOMException('The element has no popover attribute.', 'NotSupportedError')
  }

  type Options = { readonly force?: boolean; readonly source?: HTMLElement }
  Object.assign(window.HTMLElement.prototype, {
    showPopover(this: HTMLElement, { source }: Options = {}) {
      showPopover(page, popoverAt(this), source && tagOf(source))
    },
    hidePopover(this: HTMLElement) {
      hidePopover(page, popoverAt(this))
    },
    togglePopover(this: HTMLElement, given?: boolean | Options) {
      const { force, source } = typeof given === 'object' ? given : ({ force: given } as Options)
      if (force ?? !shownPopovers.has(this))
        showPopover(page, popoverAt(this), source && tagOf(source))
      else hidePopover(page, popoverAt(this))
      return shownPopovers.has(this)
    },
  })
}

/** Adds the states to the `toggle` of a `details`, and closes the rest of its group if a script opened it. */
export function completeToggle(event: Event): void {
  const element = event.target as HTMLDetailsElement
  if (element.localName !== 'details' || 'newState' in event) return
  Object.assign(event, { oldState: stateOf(!element.open), newState: stateOf(element.open) })
  const rivals = element.open ? rivalsOf(tagOf(element), liveSnapshot(element.ownerDocument)) : []
  for (const rival of rivals) rival.element!.removeAttribute('open')
}
