/** What dialogs and menus watch, to close on a press outside or to pull the focus back. */
const WATCHED = 'pointerdown mousedown touchstart focusin focusout'

/** What takes the focus when it opens, and what gets it back when that closes. */
const POPUP = 'dialog, [role=dialog], [role=alertdialog], [role=menu], [aria-haspopup]'

/** How long after a use of the panel a popup's move of the focus is put down to time travel. */
const GRACE = 500

/**
 * Keeps the app's popups from noticing the panel, and from taking the focus out of it when a step
 * opens or closes one. Returns the function that ends this.
 */
export function shield(root: ShadowRoot): () => void {
  const controller = new AbortController()
  const listen = (types: string, listener: (event: Event, isOwn: boolean) => void): void => {
    for (const type of types.split(' ')) {
      addEventListener(type, (event) => listener(event, event.target === root.host), {
        capture: true,
        signal: controller.signal,
      })
    }
  }
  let used: { readonly element: Element | null; readonly time: number } | undefined

  listen('pointerdown click keydown input', (event, isOwn) => {
    const stays = isOwn && (event as KeyboardEvent).key !== 'Tab'
    used = stays ? { element: root.activeElement, time: performance.now() } : undefined
  })
  listen('focus blur focusin focusout', (event) => {
    if (!used || performance.now() - used.time > GRACE) return
    if (!(event.target as Element).closest?.(POPUP)) return
    // The app would hear of a field that was entered and left, and add that to the history.
    event.stopImmediatePropagation()
    if (event.type === 'focus') (used.element as HTMLElement | null)?.focus({ preventScroll: true })
  })
  listen(WATCHED, (event, isOwn) => {
    if (isOwn || (event as FocusEvent).relatedTarget === root.host) event.stopImmediatePropagation()
  })
  return () => controller.abort()
}
