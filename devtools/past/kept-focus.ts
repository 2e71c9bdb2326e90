// The app is not told when its field loses the focus to the panel, or to a travel. So when the user
// goes on elsewhere in the page, it is still owed the blur, on which it may save the field's text.
import { focusedElement, isInWake, isPanel } from './wake'

/** Finds the element that, as far as the app knows, has the focus. */
let kept: (() => HTMLElement | undefined) | undefined
let isRefocusing = false

const identityOf = (element: Element): string =>
  [element.localName, ...['id', 'name', 'type'].map((name) => element.getAttribute(name))].join()

/** A travel may remove the element, and the way back makes another in its place. */
function finderOf(element: Element): () => HTMLElement | undefined {
  const parent = element.parentNode
  const index = [...(parent?.children ?? [])].indexOf(element)
  const identity = identityOf(element)
  const outer = element.parentElement ?? (parent as ShadowRoot | null)?.host
  const isInShadow = !element.parentElement
  const findOuter = outer && finderOf(outer)
  return () => {
    if (element.isConnected) return element as HTMLElement
    const around = findOuter?.()
    const now = (isInShadow ? around?.shadowRoot : around)?.children[index]
    return now && identityOf(now) === identity ? (now as HTMLElement) : undefined
  }
}

const pageHasFocus = (): boolean =>
  document.activeElement !== document.body && !isPanel(document.activeElement)

/** Notes the element that has the focus, in case it loses that unheard. */
export function keepFocus(): void {
  const element = pageHasFocus() && focusedElement()
  if (element) kept = finderOf(element)
}

/** Before a press in the page: gives the focus back, so that the browser moves it as it would have. */
export function refocus(): void {
  const element = !pageHasFocus() && kept?.()
  kept = undefined
  if (!element) return
  isRefocusing = true
  try {
    element.focus({ preventScroll: true })
  } finally {
    isRefocusing = false
  }
}

/** Takes each event of the focus in the page, while the present is shown. */
export function followFocus(event: Event): void {
  if (isRefocusing) return event.stopImmediatePropagation()
  const [target] = event.composedPath() as HTMLElement[]
  const from = (event as FocusEvent).relatedTarget
  if (event.type === 'blur' && isPanel(from)) kept = finderOf(target)
  else if (event.type === 'blur' && kept?.() === target) kept = undefined
  if (event.type !== 'focus' || isInWake()) return
  // The focus has come by a key or a script, and there was no press to give it back before.
  const element = kept?.()
  kept = undefined
  if (!element || element === target) return
  const init = { relatedTarget: target, composed: true }
  element.dispatchEvent(new window.FocusEvent('blur', init))
  element.dispatchEvent(new window.FocusEvent('focusout', { ...init, bubbles: true }))
}
