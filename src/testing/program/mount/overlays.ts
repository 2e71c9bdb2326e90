import { closest, isHidden, type Snapshot, type Tag } from '../screen/tags'

const has = ({ attrs }: Tag, name: string): boolean => `${attrs[name]}` === 'true'

/**
 * What a library's dialog puts out of reach. It is an ordinary element, so the library either marks it
 * with `aria-modal`, or marks everything else with `aria-hidden`.
 */
export function overlaysIn(
  { tags }: Snapshot,
  root: HTMLElement,
): Pick<Snapshot, 'covered' | 'hasDialog'> {
  const dialogs = tags.filter(
    (tag) => /^(alert)?dialog$/.test(`${tag.attrs.role}`) && !closest(tag, isHidden),
  )
  const modal = dialogs.findLast((tag) => has(tag, 'aria-modal'))
  const start = modal ? tags.indexOf(modal) : 0
  // A list that the modal dialog has opened is in a later portal, and stays within reach.
  const isBehind = ({ element }: Tag, index: number): boolean =>
    index < start || (!!modal && root.contains(element!) && !modal.element!.contains(element!))

  const covered = new Set<Tag>()
  const hidden = new Set<Tag | undefined>()
  for (const [index, tag] of tags.entries()) {
    if (has(tag, 'aria-hidden') || hidden.has(tag.parent)) hidden.add(tag)
    if (hidden.has(tag) || isBehind(tag, index)) covered.add(tag)
  }
  return { covered, hasDialog: dialogs.length > 0 }
}
