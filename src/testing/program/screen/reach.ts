// What a person can see and use, as far as attributes and an element's own style tell.
import { isDisabled } from './fields'
import { closest, firstChild, isHidden, popoverOf, type Snapshot, styleOf, type Tag } from './tags'

/** Whether it is the first `summary` of a `details`, which opens and closes that. */
export const isSummary = (tag: Tag): boolean =>
  tag.name === 'summary' &&
  tag.parent?.name === 'details' &&
  tag === firstChild(tag.parent, 'summary')

/** Whether it is a `details` with no `summary`, for which the browser draws one. */
export const lacksSummary = (tag: Tag): boolean =>
  tag.name === 'details' && !firstChild(tag, 'summary')

/** Whether it is a closed popover, or a child of a closed `details` other than the summary. */
export const isFolded = (tag: Tag): boolean =>
  (tag.parent?.name === 'details' && !tag.parent.attrs.open && !isSummary(tag)) ||
  (!!popoverOf(tag) && !tag.shown && !(tag.name === 'dialog' && tag.attrs.open))

/** Whether the element has a box. */
export const isRendered = (tag: Tag): boolean => !closest(tag, (at) => isHidden(at) || isFolded(at))

/** Whether the element can be clicked, and can take the focus if it is of a kind that does. */
export function isReachable(tag: Tag, { modal, covered }: Partial<Snapshot>): boolean {
  if (covered?.has(tag) || !isRendered(tag)) return false
  const styled = closest(tag, (at) => at.attrs.style && styleOf(at, 'visibility'))
  if (styled && /^(hidden|collapse)$/.test(`${styleOf(styled, 'visibility')}`)) return false
  // A modal dialog escapes an inert ancestor.
  return closest(tag, (at) => at.attrs.inert || at === modal) === modal && !isDisabled(tag)
}
