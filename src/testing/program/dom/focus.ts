import { native } from '../../../view/dom/native'
import * as reach from '../screen/reach'
import { liveSnapshot, tagOf } from './live-tags'

export type DomWindow = Window & typeof globalThis

export const isRendered = (element: Element): boolean =>
  native(element).isConnected && reach.isRendered(tagOf(element))

const FOCUSABLE =
  'a[href], button, input:not([type=hidden]), select, textarea, summary, dialog, iframe, [tabindex], [contenteditable]'

export const canFocus = (element: Element): boolean =>
  element.matches(FOCUSABLE) &&
  element.isConnected &&
  reach.isReachable(tagOf(element), liveSnapshot(element.ownerDocument))

/** What asks for the focus when this dialog or popover opens. */
export const autofocusIn = (root: HTMLElement): HTMLElement | undefined =>
  [root, ...root.querySelectorAll<HTMLElement>('[autofocus]')].find(
    (one) => one.hasAttribute('autofocus') && canFocus(one),
  )

/** What Tab stops at, in its order. */
export function tabStopsIn(root: ParentNode): HTMLElement[] {
  const all = [...root.querySelectorAll<HTMLInputElement>(FOCUSABLE)]
  const isPassedRadio = ({ type, name, checked }: HTMLInputElement): boolean =>
    type === 'radio' && !!name && !checked && all.some((one) => one.name === name && one.checked)
  const rank = ({ tabIndex }: HTMLElement): number => tabIndex || Number.MAX_SAFE_INTEGER
  return all
    .filter((one) => one.tabIndex >= 0 && canFocus(one) && !isPassedRadio(one))
    .sort((a, b) => rank(a) - rank(b))
}

/** For a field that the user is editing, its value before that. Leaving it changed fires `change`. */
export const valuesBeforeEdit = /* @__PURE__ */ new WeakMap<Element, string>()

export function commitEdit(window: DomWindow, field: Element | null): void {
  const before = field && valuesBeforeEdit.get(field)
  if (before == null) return
  valuesBeforeEdit.delete(field!)
  if (before !== (field as HTMLInputElement).value)
    field!.dispatchEvent(new window.Event('change', { bubbles: true }))
}

/** jsdom lets anything hidden or inert take the focus, and a dialog none. */
export function correctFocus(window: DomWindow): void {
  const { prototype } = window.HTMLElement
  const { focus, blur } = prototype
  prototype.focus = function () {
    if (this === window.document.activeElement || !canFocus(this)) return
    commitEdit(window, window.document.activeElement)
    const needsTabIndex = this.localName === 'dialog' && !this.hasAttribute('tabindex')
    if (needsTabIndex) this.tabIndex = -1
    focus.call(this)
    if (needsTabIndex) this.removeAttribute('tabindex')
  }
  prototype.blur = function () {
    if (this !== window.document.activeElement) return
    commitEdit(window, this)
    blur.call(this)
    if (this !== window.document.activeElement) return
    // jsdom cannot blur a disabled element, so a temporary button takes the focus and is then
    // removed.
    const placeholder = window.document.head.appendChild(window.document.createElement('button'))
    focus.call(placeholder)
    placeholder.remove()
  }
}

/** Chromium fires `blur` from inside the removal of what has the focus, and jsdom fires nothing. */
export function blurOnRemoval({ Node, Element, document }: DomWindow): void {
  const leave = (node: Node): void => {
    const active = document.activeElement as HTMLElement | null
    if (active && Node.prototype.contains.call(node, active)) active.blur()
  }
  const { removeChild } = Node.prototype
  Node.prototype.removeChild = function <Child extends Node>(child: Child) {
    leave(child)
    return removeChild.call(this, child) as Child
  }
  const { remove } = Element.prototype
  Element.prototype.remove = function () {
    if (this.parentNode !== document.head) leave(this)
    remove.call(this)
  }
  const text = Object.getOwnPropertyDescriptor(Node.prototype, 'textContent')!
  Object.defineProperty(Node.prototype, 'textContent', {
    ...text,
    set(this: Node, value) {
      if (this !== document.activeElement) leave(this)
      text.set!.call(this, value)
    },
  })
}
