import type { DomWindow } from './focus'

export interface ListenerHooks {
  /** Is called after each listener of an event that no other listener has dispatched. */
  readonly after: () => void
  /** The page that has the document now. */
  readonly page: () => object | undefined
  /** Whether the listeners that this page has put on the window or the document are silenced. */
  readonly isMuted: (page: object) => boolean
}

/** Wraps every listener that is added in the window. */
export function watchListeners(window: DomWindow, { after, page, isMuted }: ListenerHooks): void {
  const { prototype } = window.EventTarget
  const { addEventListener, removeEventListener } = prototype
  const wrappers = new WeakMap<object, EventListener>()
  const owners = new WeakMap<object, Set<object>>()
  let depth = 0

  // jsdom passes its own object for the window as `this`.
  const isShared = (target: unknown): boolean =>
    !(target instanceof window.Element) || target === window.document.documentElement

  const wrap = (listener: EventListenerOrEventListenerObject): EventListener =>
    function (this: unknown, event) {
      const pages = owners.get(listener)
      if (pages && isShared(this) && [...pages].every(isMuted)) return
      depth++
      try {
        if (typeof listener === 'function') listener.call(this, event)
        else listener.handleEvent(event)
      } finally {
        if (depth === 1) after()
        depth--
      }
    }

  const targetOf = (target: unknown): unknown =>
    !target || target === globalThis ? window : target

  prototype.addEventListener = function (type, listener, options) {
    if (!listener) return
    const target = targetOf(this)
    if (!wrappers.has(listener)) wrappers.set(listener, wrap(listener))
    const wrapper = wrappers.get(listener)!
    const owner = isShared(target) && page()
    if (owner)
      owners.set(listener, new Set([...(owners.get(listener) ?? [])].filter(isMuted)).add(owner))
    // jsdom refuses Node's signals, and Node's `Request` refuses jsdom's.
    const { signal, ...rest } = typeof options === 'object' ? (options ?? {}) : { capture: options }
    if (signal?.aborted) return
    addEventListener.call(target, type, wrapper, rest)
    signal?.addEventListener('abort', () => removeEventListener.call(target, type, wrapper, rest))
  }
  prototype.removeEventListener = function (type, listener, options) {
    const added = listener && (wrappers.get(listener) ?? listener)
    removeEventListener.call(targetOf(this), type, added, options)
  }
}
