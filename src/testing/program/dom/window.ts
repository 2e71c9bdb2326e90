import { addDialogs } from './dialogs'
import { blurOnRemoval, correctFocus, type DomWindow } from './focus'
import type { Jsdom } from './load-jsdom'
import { fillGaps, formDataFor } from './polyfills'

/** One tab's share of the window. */
export interface WindowClient {
  readonly body: HTMLElement
  /** Takes what `setTimeout` and `requestAnimationFrame` are given, and returns its id. */
  readonly schedule: (work: () => void, ms: number) => number
  readonly cancel: (id: number) => void
  readonly report: (error: unknown) => void
  /** What a browser does in the microtask after a listener. */
  readonly afterListener: () => void
  focused?: Element | null
}

/**
 * Libraries keep listeners and state for "the" document in their modules, so every tab of every test
 * has the same one. The tab whose turn it is has its body in it.
 */
export interface SharedWindow {
  readonly window: DomWindow
  readonly client: () => WindowClient | undefined
  /** Gives a tab the document, and makes the window's members globals until the result is called. */
  readonly enter: (client: WindowClient, url: string) => () => void
}

/** The members of the window that code expects to be globals. */
const GLOBALS =
  /^(window|document|navigator|location|getComputedStyle|getSelection|matchMedia|(request|cancel)AnimationFrame|(set|clear)(Timeout|Interval)|CSS|Node|NodeFilter|Text|Element|Document|DocumentFragment|ShadowRoot|DOMRect|DataTransfer|AbortController|SVGElement|HTML(Input|Select|TextArea|Button|Form|Anchor|Dialog|Div|IFrame)?Element|(Mutation|Resize|Intersection)Observer|(Custom|Mouse|Pointer|Keyboard|Focus|Input|Drag|Submit)?Event)$/

/** A browser runs microtasks, and so redraws, after each listener of an event that the user caused. */
function redrawAfterListeners(window: DomWindow, after: () => void): void {
  const { prototype } = window.EventTarget
  const { addEventListener, removeEventListener } = prototype
  const wrappers = new WeakMap<object, EventListener>()
  let depth = 0

  const wrap = (listener: EventListenerOrEventListenerObject): EventListener =>
    function (this: unknown, event) {
      depth++
      try {
        if (typeof listener === 'function') listener.call(this, event)
        else listener.handleEvent(event)
      } finally {
        if (depth === 1) after()
        depth--
      }
    }
  prototype.addEventListener = function (type, listener, options) {
    if (listener && !wrappers.has(listener)) wrappers.set(listener, wrap(listener))
    addEventListener.call(this ?? window, type, listener && wrappers.get(listener)!, options)
  }
  prototype.removeEventListener = function (type, listener, options) {
    removeEventListener.call(
      this ?? window,
      type,
      (listener && wrappers.get(listener)) ?? null,
      options,
    )
  }
}

function createWindow({ JSDOM, VirtualConsole }: Jsdom): SharedWindow {
  const dom = new JSDOM('<!doctype html>', {
    url: 'http://localhost/',
    pretendToBeVisual: true,
    virtualConsole: new VirtualConsole(),
  })
  const { window } = dom
  const { document } = window
  let client: WindowClient | undefined
  let isMoving = false

  const { focus } = window.HTMLElement.prototype
  for (const type of ['focus', 'focusin'])
    window.addEventListener(type, (event) => isMoving && event.stopImmediatePropagation(), true)
  window.addEventListener('error', ({ error }) => client?.report(error))
  redrawAfterListeners(window, () => client?.afterListener())
  correctFocus(window)
  blurOnRemoval(window)
  addDialogs(window)
  fillGaps(window)
  const cancel = (id: number): void => client?.cancel(id)
  Object.assign(window, {
    setTimeout: (work: (...args: unknown[]) => void, ms = 0, ...args: unknown[]) =>
      client!.schedule(() => work(...args), ms),
    requestAnimationFrame: (work: FrameRequestCallback) =>
      client!.schedule(() => work(performance.now()), 0),
    // Widgets poll for changes of layout, and there are none.
    setInterval: () => 0,
    clearInterval: cancel,
    clearTimeout: cancel,
    cancelAnimationFrame: cancel,
  })

  const members = window as unknown as Record<string, unknown>
  const globals = Object.getOwnPropertyNames(window)
    .filter((name) => GLOBALS.test(name))
    .map((name) => [name, members[name]] as const)
    .concat([['FormData', formDataFor(window)]])
  let saved: (readonly [string, PropertyDescriptor | undefined])[] = []
  let entries = 0

  function moveIn(next: WindowClient): void {
    if (client) client.focused = document.activeElement
    client = next
    document.body = next.body
    isMoving = true
    if (next.focused instanceof window.HTMLElement) focus.call(next.focused)
    isMoving = false
  }

  return {
    window,
    client: () => client,
    enter(next, url) {
      if (client !== next) moveIn(next)
      if (document.URL !== url) dom.reconfigure({ url })
      if (!entries++) {
        saved = globals.map(([name]) => [name, Object.getOwnPropertyDescriptor(globalThis, name)])
        for (const [name, value] of globals)
          Object.defineProperty(globalThis, name, { value, configurable: true, writable: true })
      }
      return () => {
        if (--entries) return
        for (const [name, descriptor] of saved) {
          if (descriptor) Object.defineProperty(globalThis, name, descriptor)
          else Reflect.deleteProperty(globalThis, name)
        }
      }
    },
  }
}

let shared: SharedWindow | undefined

export const sharedWindow = (load: () => Jsdom): SharedWindow => (shared ??= createWindow(load()))
