// The window that React, Vue, Svelte and their libraries run in.
import { type DomWindow, isRendered } from '../dom/focus'
import type { Dom, Jsdom } from '../dom/load-jsdom'
import { pointer } from '../dom/polyfills'
import { createDom, type SharedWindow, shareWindow } from '../dom/window'

/** The members that the kit replaces. A runner's window has made globals of the others already. */
const REPLACED =
  'matchMedia|scrollTo|(add|remove)EventListener|(request|cancel)AnimationFrame|(set|clear)(Timeout|Interval)|CSS|DataTransfer|DragEvent|(Resize|Intersection)Observer'
const OTHERS =
  'window|self|document|navigator|location|customElements|getComputedStyle|getSelection|inner(Width|Height)|Node(Filter|List)?|Text|Comment|Range|Image|Document(Fragment)?|ShadowRoot|DOM(Rect|Parser)|MutationObserver|\\w*Element|\\w*Event'

/** The size of jsdom's window, in pixels. */
const VIEWPORT = { width: 1024, height: 768 }
/** The size of every other element. It is smaller, so that a popover fits. */
const BOX = { width: 800, height: 600 }
const PIXELS_PER_EM = 16

const SIZE = /^\((min|max)-(width|height):\s*([\d.]+)(px|r?em)\)$/

function matchesFeature(feature: string): boolean {
  const [, limit, side, number, unit] = SIZE.exec(feature) ?? []
  if (!limit)
    return /^((only )?screen|all|\((prefers-reduced-motion:\s*reduce|prefers-color-scheme:\s*light|hover:\s*hover|pointer:\s*fine)\))$/.test(
      feature,
    )
  const [size, wanted] = [VIEWPORT[side as 'width'], +number * (unit === 'px' ? 1 : PIXELS_PER_EM)]
  return limit === 'min' ? size >= wanted : size <= wanted
}

/** Whether a media query fits a desktop with a mouse, whose user wants no animation. */
const matchesQuery = (media: string): boolean =>
  media.split(',').some((query) =>
    query
      .trim()
      .split(/\s+and\s+/)
      .every(matchesFeature),
  )

/**
 * There is no layout, but a popover hides itself if its anchor has no size, and a virtual list draws
 * no rows. So each element that is rendered has one size.
 */
function giveSizes(window: DomWindow): void {
  const { Element, HTMLElement, DOMRect } = window
  const { getBoundingClientRect } = Element.prototype
  const sizeOf = (element: Element): typeof BOX =>
    /^(html|body)$/.test(element.localName) ? VIEWPORT : BOX
  Element.prototype.getBoundingClientRect = function () {
    return pointer.rows || !isRendered(this)
      ? getBoundingClientRect.call(this)
      : new DOMRect(0, 0, sizeOf(this).width, sizeOf(this).height)
  }
  for (const [side, key] of [
    ['Width', 'width'],
    ['Height', 'height'],
  ] as const) {
    const get = function (this: Element): number {
      return isRendered(this) ? sizeOf(this)[key] : 0
    }
    for (const name of ['client', 'scroll'])
      Object.defineProperty(Element.prototype, name + side, { configurable: true, get })
    Object.defineProperty(HTMLElement.prototype, `offset${side}`, { configurable: true, get })
  }
}

/** An animation of the Web Animations API that ends in the next frame. */
function animate(window: DomWindow): Animation {
  const animation = Object.assign(new window.EventTarget(), {
    playState: 'running',
    currentTime: 0,
    onfinish: null as ((event: Event) => void) | null,
    finished: undefined as unknown,
    cancel: () => void (animation.playState = 'idle'),
    finish() {},
    play() {},
    pause() {},
  })
  animation.finished = new Promise((resolve) => {
    window.requestAnimationFrame(() => {
      if (animation.playState !== 'running') return
      animation.playState = 'finished'
      const event = new window.Event('finish')
      animation.onfinish?.(event)
      animation.dispatchEvent(event)
      resolve(animation)
    })
  })
  return animation as unknown as Animation
}

function extend(window: DomWindow): void {
  const { addEventListener, removeEventListener } = window.EventTarget.prototype
  giveSizes(window)
  Object.assign(window, {
    addEventListener,
    removeEventListener,
    matchMedia: (media: string) =>
      Object.assign(new window.EventTarget(), {
        media,
        matches: matchesQuery(media),
        addListener() {},
        removeListener() {},
      }),
  })
  window.Element.prototype.animate = () => animate(window)
  Object.assign(window.Document.prototype, {
    fonts: Object.assign(new window.EventTarget(), { ready: Promise.resolve() }),
  })
}

const borrowed = /* @__PURE__ */ new WeakMap<Dom, SharedWindow>()
let own: SharedWindow | undefined

/**
 * Vue and many libraries keep the `document` that they found when they were imported. So the kit
 * borrows the window of Vitest's jsdom environment if there is one, and otherwise makes its own.
 */
export function frameworkWindow(load: () => Jsdom): SharedWindow {
  const { jsdom } = globalThis as { jsdom?: Dom }
  if (!jsdom?.reconfigure) {
    const globals = new RegExp(`^(${REPLACED}|${OTHERS})$`)
    return (own ??= shareWindow(createDom(load()), { globals, extend }))
  }
  const options = { globals: new RegExp(`^(${REPLACED})$`), extend, isBorrowed: true }
  if (!borrowed.has(jsdom)) borrowed.set(jsdom, shareWindow(jsdom, options))
  return borrowed.get(jsdom)!
}
