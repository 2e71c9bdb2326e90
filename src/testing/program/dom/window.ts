import { addDialogs } from './dialogs'
import { addPopovers, completeToggle } from './disclosures'
import { blurOnRemoval, correctFocus, type DomWindow } from './focus'
import { watchListeners } from './listeners'
import type { Dom, Jsdom } from './load-jsdom'
import { override, type Overrides, overridesOf, recordOverrides } from './overrides'
import { fillGaps, formDataFor } from './polyfills'
import type { Timers } from './timers'

/** One page's share of the window. */
export interface WindowClient {
  readonly body: HTMLElement
  readonly timers: Timers
  readonly url: () => string
  readonly report: (error: unknown) => void
  /** A browser runs microtasks, and so redraws, after each listener of an event that the user caused. */
  readonly afterListener: () => void
  /** Whether the listeners that it has put on the window or the document are silenced now. */
  readonly isMuted: () => boolean
  /** What else is replaced while it has the document. */
  readonly overrides: Overrides
  focused?: Element | null
}

/**
 * Libraries keep listeners and state for "the" document in their modules, so every tab of every test
 * has the same one. The active page has its body in it.
 */
export interface SharedWindow {
  readonly window: DomWindow
  readonly client: () => WindowClient | undefined
  /** Gives a page the document, and makes the window's members globals until the result is called. */
  readonly enter: (client: WindowClient) => () => void
  /** Sets the document's URL to that of the active page. */
  readonly updateUrl: () => void
}

export interface WindowOptions {
  /** Matches the members of the window that become globals. */
  readonly globals: RegExp
  /** Adds more to the window. */
  readonly extend?: (window: DomWindow) => void
  /** Whether the window is the test runner's, which must be as it was whenever no step is running. */
  readonly isBorrowed?: boolean
}

const PATCHED = [
  'EventTarget',
  'Node',
  'Element',
  'HTMLElement',
  'HTMLDialogElement',
  'Document',
] as const

/** Browsers draw a frame about this often, in milliseconds. */
const FRAME = 16

/** The pages that have entered a window and not left it. The last is the active one. */
const entered: { readonly activate: () => () => void; readonly client: WindowClient }[] = []
let active: { readonly client: WindowClient; readonly deactivate: () => void } | undefined

function activateLast(): void {
  const last = entered.at(-1)
  if (active?.client === last?.client) return
  active?.deactivate()
  active = last && { client: last.client, deactivate: last.activate() }
}

export function shareWindow(
  dom: Dom,
  { globals, extend, isBorrowed }: WindowOptions,
): SharedWindow {
  const { window } = dom
  const { document } = window
  const { focus } = window.HTMLElement.prototype
  let client: WindowClient | undefined
  let isMoving = false

  for (const type of ['focus', 'focusin'])
    window.addEventListener(type, (event) => isMoving && event.stopImmediatePropagation(), true)
  window.addEventListener('toggle', (event) => client && completeToggle(event), true)
  window.addEventListener(
    'error',
    (event) => {
      if (!client || !(event instanceof window.ErrorEvent)) return
      // The step throws it, so the runner must not report it too.
      if (isBorrowed) event.stopImmediatePropagation()
      event.preventDefault()
      client.report(event.error)
    },
    true,
  )

  const cancel = (id: number): void => client?.timers.cancel(id)
  const patches = recordOverrides(
    [window, ...PATCHED.map((name) => window[name].prototype)],
    () => {
      watchListeners(window, {
        after: () => client?.afterListener(),
        page: () => client,
        isMuted: (page) => (page as WindowClient).isMuted(),
      })
      correctFocus(window)
      blurOnRemoval(window)
      addDialogs(window)
      addPopovers(window)
      fillGaps(window)
      Object.assign(window, {
        setTimeout: (work: (...args: unknown[]) => void, ms = 0, ...args: unknown[]) =>
          client!.timers.schedule(() => work(...args), ms || 0),
        requestAnimationFrame: (work: FrameRequestCallback) =>
          client!.timers.schedule(() => work(performance.now()), FRAME, true),
        // Widgets poll for changes of layout, and there are none.
        setInterval: () => 0,
        clearInterval: cancel,
        clearTimeout: cancel,
        cancelAnimationFrame: cancel,
      })
      extend?.(window)
    },
  )

  const unpatched = override(patches)
  const names = Object.getOwnPropertyNames(window).filter((name) => globals.test(name))
  const members = overridesOf(globalThis, {
    ...Object.fromEntries(names.map((name) => [name, Reflect.get(window, name)])),
    FormData: formDataFor(window),
  })
  if (isBorrowed) override(unpatched)

  function show({ body, focused }: Pick<WindowClient, 'body' | 'focused'>): void {
    document.body = body
    isMoving = true
    if (focused instanceof window.HTMLElement) focus.call(focused)
    isMoving = false
  }

  const setUrl = (url: string): void => void (document.URL !== url && dom.reconfigure({ url }))

  function activate(next: WindowClient): () => void {
    const runner = { body: document.body, focused: document.activeElement, url: document.URL }
    if (client !== next) {
      if (client) client.focused = document.activeElement
      show((client = next))
    }
    const saved = [isBorrowed ? patches : [], members, next.overrides].map(override)
    return () => {
      saved.reverse().forEach(override)
      if (!isBorrowed) return
      next.focused = document.activeElement
      client = undefined
      show(runner)
      setUrl(runner.url)
    }
  }

  const updateUrl = (): void => client && setUrl(client.url())

  return {
    window,
    client: () => client,
    updateUrl,
    enter(next) {
      const entry = { client: next, activate: () => activate(next) }
      entered.push(entry)
      activateLast()
      updateUrl()
      return () => {
        entered.splice(entered.indexOf(entry), 1)
        activateLast()
        updateUrl()
      }
    },
  }
}

export const createDom = ({ JSDOM, VirtualConsole }: Jsdom): Dom =>
  new JSDOM('<!doctype html>', {
    url: 'http://localhost/',
    pretendToBeVisual: true,
    virtualConsole: new VirtualConsole(),
  })
