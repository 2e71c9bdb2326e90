/** The events that the panel's own handlers need. */
const OWN = 'click keydown input pointerdown pointermove'
/** Those that only the app would hear. Dialogs watch them, to close or to pull the focus back. */
const OTHERS =
  'keyup keypress beforeinput pointerup mousedown mouseup dblclick touchstart touchmove touchend wheel'
const FOCUS = 'focus blur focusin focusout'

/** Gives the panel a copy of an event that does not leave its shadow root. */
function handInside(event: Event): void {
  const { key, clientX, clientY, pointerId } = event as KeyboardEvent & PointerEvent
  // A plain event has no default action, so the original's is the only one.
  const copy = new Event(event.type, { bubbles: true, cancelable: true })
  Object.assign(copy, { key, clientX, clientY, pointerId })
  if (!event.composedPath()[0].dispatchEvent(copy)) event.preventDefault()
}

/**
 * Keeps the app from hearing that the panel is used, even by listeners that capture on the document,
 * and from being redrawn for it. Returns the function that ends this.
 */
export function shield(root: ShadowRoot): () => void {
  const controller = new window.AbortController()
  const listen = (target: EventTarget, types: string, listener: (event: Event) => void): void => {
    const options = { capture: true, signal: controller.signal }
    for (const type of types.split(' ')) target.addEventListener(type, listener, options)
  }

  listen(root, `${OWN} change scroll`, (event) => Object.assign(event, { redraw: false }))
  listen(window, OWN, (event) => {
    if (event.target !== root.host) return
    event.stopImmediatePropagation()
    handInside(event)
  })
  // A field that is left for the panel has not been left, as far as the app knows.
  listen(window, `${OTHERS} ${FOCUS}`, (event) => {
    const isEntered = (event as FocusEvent).relatedTarget === root.host
    if (isEntered || event.target === root.host) event.stopImmediatePropagation()
  })
  return () => controller.abort()
}
