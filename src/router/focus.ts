// Moving the focus, and finding the element that had it after the page has been drawn again.

/** Makes Tab go on from this element, even if it takes no focus itself. */
export function focusFrom(element: HTMLElement): void {
  const borrowed = element.tabIndex < 0 && !element.hasAttribute('tabindex')
  if (borrowed) element.tabIndex = -1
  // A browser shows no ring around a fragment that it jumps to.
  element.focus({ preventScroll: true, ...(borrowed && { focusVisible: false }) })
  if (!borrowed) return
  const giveBack = (): void => element.removeAttribute('tabindex')
  if (element === document.body || element !== document.activeElement) {
    element.blur()
    giveBack()
  } else {
    // The focus stays, because after a blur WebKit's Tab starts from the top of the page.
    element.addEventListener('blur', giveBack, { once: true })
  }
}

export const isFocusFree = (): boolean => document.activeElement === document.body

/** What an element is known by. It is stored as JSON, which leaves nothing of the reference. */
export type Mark = readonly [
  tag: string,
  name: number,
  index: number,
  reference: Partial<WeakRef<HTMLElement>>,
]

const NAMING = ['id', 'href', 'name', 'aria-label']

/** A hash, so that none of a user's text stays in the storage after a sign-out. */
function nameOf(element: Element): number {
  const name =
    NAMING.map((attribute) => element.getAttribute(attribute)).find(Boolean) ??
    element.textContent.slice(0, 100)
  let hash = 0
  for (const character of name) hash = (hash * 31 + character.charCodeAt(0)) | 0
  return hash
}

const namesakes = (tag: string, name: number): HTMLElement[] =>
  [...(document.getElementsByTagName(tag) as Iterable<HTMLElement>)].filter(
    (element) => nameOf(element) === name,
  )

export function markFocused(): Mark | undefined {
  const element = document.activeElement as HTMLElement | null
  if (!element || isFocusFree()) return
  const [tag, name] = [element.localName, nameOf(element)]
  return [tag, name, namesakes(tag, name).indexOf(element), new WeakRef(element)]
}

/** The marked element itself, or else the one that has taken its place. */
export function findMarked([tag, name, index, reference]: Mark): HTMLElement | undefined {
  const all = namesakes(tag, name)
  return all.find((element) => element === reference.deref?.()) ?? all[index] ?? all[0]
}

/** What opened a dialog, or else a link to its address. The dialog may have changed the opener's text. */
export function findOpener(mark: Mark | undefined, address: string): HTMLElement | undefined {
  const original = mark?.[3].deref?.()
  return (
    (mark && findMarked(mark)) ??
    [...document.links].find(
      (link) => `${link.href}?`.startsWith(`${address}?`) && link.getClientRects().length,
    ) ??
    (original?.isConnected ? original : undefined)
  )
}
