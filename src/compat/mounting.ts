import { currentEvent } from '../view/dom/current-event'
import { Flag } from '../view/dom/instance'
import { mount as mountCore, render as renderCore, type Root, rootOf } from '../view/render'
import { flush, postponed, redraw as redrawCore } from '../view/schedule'
import { hyperscript } from './hyperscript'
import type { Children, ComponentType } from './types'

let frameIsBooked = false

/**
 * Mithril apps count on the wait for a frame: a listener added in `oncreate` must not hear the click
 * that is still bubbling, and `redraw` in `onupdate` is an animation, not a loop.
 */
function flushInNextFrame(root: Root): void {
  if (frameIsBooked) return
  frameIsBooked = true
  const { defaultView } = root.ownerDocument
  const run = (): void => {
    frameIsBooked = false
    flush()
  }
  if (defaultView?.requestAnimationFrame) defaultView.requestAnimationFrame(run)
  else setTimeout(run)
}

/** Draws once, now. `onEvent` is called after each event handler inside. */
export function render(root: Root, children: Children, onEvent?: () => void): void {
  const instance = rootOf(root)
  // A patch that removes a focused field fires these, and their handlers' renders wait for its end.
  const isFromPatch = /^(blur|focusout|change)$/.test(`${currentEvent(root)?.type}`)
  if (instance.flags & Flag.Busy && !isFromPatch) {
    throw new TypeError(
      'm.render was called on a root from inside its own view or hook, while the root is locked. Call it afterwards, or use m.mount and m.redraw.',
    )
  }
  instance.onInvalidate = onEvent
  renderCore(root, children)
}

/** Draws a component now, and in the frame after each event handler or `redraw`. `null` removes it. */
export function mount(root: Root, component: ComponentType | null): void {
  const instance = rootOf(root)
  if (component == null) {
    instance.onInvalidate = undefined
    return mountCore(root, null)
  }
  if (typeof component !== 'function' && !component.view) {
    throw new TypeError('m.mount takes a component, and not a vnode. Pass { view: () => vnode }.')
  }
  instance.onInvalidate = () => {
    postponed.add(instance)
    flushInNextFrame(root)
  }
  mountCore(root, () => hyperscript(component) as unknown as Children)
}

/** Redraws every mount in the next frame. `redraw.sync()` does it now. */
export const redraw = /* @__PURE__ */ Object.assign((): void => redrawCore(), {
  sync(): void {
    redrawCore()
    flush()
  },
})
