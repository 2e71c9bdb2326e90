// How a `details` and a popover open and close, on either screen.
import { isButton } from './fields'
import { byId, isInside, isSet, popoverOf, type Snapshot, type Tag } from './tags'

/** The part of a screen that keeps what is open. */
export interface Disclosures {
  readonly snapshot: () => Snapshot
  /** Dispatches a popover's `beforetoggle`, and returns whether the change may go ahead. */
  readonly announce: (popover: Tag, opens: boolean) => boolean
  /** Opens or closes this one element, and queues its `toggle` event. */
  readonly set: (tag: Tag, opens: boolean, restoresFocus: boolean) => void
}

/** The popover that a button names in `commandfor` or `popovertarget`. */
export function popoverFor(button: Tag, snapshot: Snapshot): Tag | undefined {
  const id = button.attrs.commandfor ?? button.attrs.popovertarget
  const target = isSet(id) && isButton(button) && byId(snapshot, id)
  return target && popoverOf(target) ? target : undefined
}

/** The other open `details` that have this one's name. Only one of such a group stays open. */
export const rivalsOf = (details: Tag, snapshot: Snapshot): Tag[] =>
  details.attrs.name
    ? snapshot.tags.filter(
        (tag) =>
          tag.name === 'details' &&
          tag !== details &&
          tag.attrs.open &&
          tag.attrs.name === details.attrs.name,
      )
    : []

/** A text that tells which of the page's `details` and popovers are open. */
export const openIn = ({ tags }: Snapshot): string =>
  tags
    .filter((tag) => tag.name === 'details' || popoverOf(tag))
    .map(({ attrs, shown }) => +!!(shown ?? attrs.open))
    .join('')

export function toggleDetails({ snapshot, set }: Disclosures, details: Tag): void {
  const opens = !details.attrs.open
  const rivals = opens ? rivalsOf(details, snapshot()) : []
  set(details, opens, false)
  for (const rival of rivals) set(rival, false, false)
}

/** The open popovers that close by themselves, oldest first. Each was opened from the one before. */
const popoverStack = ({ tags }: Snapshot): Tag[] =>
  tags.filter((tag) => tag.shown && popoverOf(tag) !== 'manual').sort((a, b) => a.shown! - b.shown!)

/** Closes the popovers above the last one that `stays`, the newest first. */
export function closePopovers(
  { snapshot, announce, set }: Disclosures,
  stays: (popover: Tag) => boolean,
): void {
  const stack = popoverStack(snapshot())
  for (const popover of stack.slice(stack.findLastIndex(stays) + 1).reverse()) {
    announce(popover, false)
    set(popover, false, false)
  }
}

export function showPopover(page: Disclosures, popover: Tag, invoker?: Tag): void {
  if (popover.shown) return
  // A handler may redraw the page, so the nearest open ancestor is remembered by its number.
  const kind = popoverOf(popover)
  const kept = popoverStack(page.snapshot()).findLast(
    (open) =>
      isInside(popover, open) ||
      isInside(invoker, open) ||
      (kind === 'hint' && popoverOf(open) === 'auto'),
  )?.shown
  if (!page.announce(popover, true)) return
  if (kind !== 'manual') closePopovers(page, ({ shown }) => shown === kept)
  page.set(popover, true, false)
}

export function hidePopover(page: Disclosures, popover: Tag): void {
  const { shown } = popover
  if (!shown) return
  if (popoverOf(popover) !== 'manual') closePopovers(page, (open) => open.shown === shown)
  page.announce(popover, false)
  page.set(popover, false, true)
}

/** A click closes the popovers that it is outside of, except the one that its own button is for. */
export function lightDismiss(page: Disclosures, target: Tag): void {
  const snapshot = page.snapshot()
  closePopovers(
    page,
    (popover) => isInside(target, popover) || popoverFor(target, snapshot) === popover,
  )
}

/** Closes the popover that Escape is for, and returns whether there was one. */
export function escapePopover(page: Disclosures): boolean {
  const snapshot = page.snapshot()
  const top = popoverStack(snapshot).at(-1)
  if (!top || isInside(snapshot.modal, top)) return false
  hidePopover(page, top)
  return true
}
