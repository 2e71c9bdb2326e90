import { closePopovers, escapePopover } from '../screen/disclosure'
import { isInside } from '../screen/tags'
import { disclosuresIn } from './disclosures'
import { autofocusIn, type DomWindow, tabStopsIn } from './focus'
import { modalIn, modals, shownPopovers, tagOf } from './live-tags'

/** Gives jsdom's `<dialog>` the methods of the HTML standard. */
export function addDialogs(window: DomWindow): void {
  const { document } = window
  const openers = new WeakMap<Element, Element | null>()

  function open(dialog: HTMLDialogElement, isModal: boolean): void {
    if (dialog.open && modals.has(dialog) === isModal) return
    if (dialog.open || (isModal && !dialog.isConnected))
      throw new window.DOMException(
        'The dialog is open, or is not in a document.',
        'InvalidStateError',
      )
    dialog.open = true
    modals.delete(dialog)
    if (isModal) modals.add(dialog)
    openers.set(dialog, document.activeElement)
    closePopovers(disclosuresIn(window), (popover) => isInside(tagOf(dialog), popover))
    ;(autofocusIn(dialog) ?? tabStopsIn(dialog)[0] ?? dialog).focus()
  }

  const members: Partial<HTMLDialogElement> & ThisType<HTMLDialogElement> = {
    returnValue: '',
    show() {
      open(this, false)
    },
    showModal() {
      open(this, true)
    },
    close(value) {
      if (!this.open) return
      this.open = false
      if (value !== undefined) this.returnValue = value
      const hadFocus = modals.delete(this) || this.contains(document.activeElement)
      if (hadFocus) (openers.get(this) as HTMLElement | null)?.focus()
      window.requestAnimationFrame(() => this.dispatchEvent(new window.Event('close')))
    },
    requestClose(value) {
      if (this.open && this.dispatchEvent(new window.Event('cancel', { cancelable: true })))
        this.close(value)
    },
  }
  Object.assign(window.HTMLDialogElement.prototype, members)

  const { matches } = window.Element.prototype
  window.Element.prototype.matches = function (this: HTMLElement, selector: string) {
    if (selector === ':popover-open') return shownPopovers.has(this)
    return selector === ':modal' ? modals.has(this) : matches.call(this, selector)
  } as typeof matches
}

/** What Escape does when nothing has prevented it. */
export function closeTopmost(window: DomWindow): void {
  if (escapePopover(disclosuresIn(window))) return
  const dialog = modalIn(window.document) as HTMLDialogElement | undefined
  if (dialog?.getAttribute('closedby') !== 'none') dialog?.requestClose()
}
