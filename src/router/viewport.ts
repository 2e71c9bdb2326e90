import { decode } from '../url/escaping'

type Position = readonly [left: number, top: number]

/** Moves scroll and focus as the browser does when it loads a page. Entries are known by their keys. */
export interface Viewport {
  /** Notes where the page is, before it changes. */
  readonly leave: () => void
  /** Goes to where this entry was left, or else to its fragment or the top. */
  readonly arrive: (key: string, fragment: string) => void
  readonly stop: () => void
}

const STORAGE_KEY = 'ulmus-scroll'
const MAX_POSITIONS = 100
/** How long a page may take to load the content that is to be scrolled to. */
const PATIENCE = 5000

function storedPositions(): Map<string, Position> {
  try {
    return new Map(JSON.parse(sessionStorage.getItem(STORAGE_KEY)!))
  } catch {
    return new Map()
  }
}

/** Makes Tab go on from this element, even if it takes no focus itself. */
function focusFrom(element: HTMLElement): void {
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

/** The element that a fragment names, by HTML's rule: an id or an anchor's name, as it is or decoded. */
function indicatedBy(fragment: string): HTMLElement | undefined {
  for (const name of fragment ? [fragment, decode(fragment)] : []) {
    const element =
      document.getElementById(name) ??
      [...document.getElementsByName(name)].find(({ localName }) => localName === 'a')
    if (element) return element
  }
}

/** Opens what hides the element, as the browser does before it scrolls to a fragment. */
function reveal(element: Element): void {
  for (let at: Element | null = element; at; at = at.parentElement) {
    if (at.getAttribute('hidden') === 'until-found') {
      at.dispatchEvent(new Event('beforematch', { bubbles: true }))
      at.removeAttribute('hidden')
    }
    if (at.matches('details > :not(summary)')) at.parentElement!.setAttribute('open', '')
  }
  element.scrollIntoView()
}

const jumpTo = ([left, top]: Position): void => scrollTo({ left, top, behavior: 'instant' })

/** Takes over from the browser, which restores scroll before the app has drawn the page. */
export function watchViewport(firstKey: string, firstFragment: string): Viewport {
  const positions = storedPositions()
  const listeners = new AbortController()
  const restoration = history.scrollRestoration
  let key = firstKey
  /** The frame request of a search for the place to scroll to, or 0. */
  let seeking = 0

  const giveUp = (): void => {
    cancelAnimationFrame(seeking)
    seeking = 0
  }
  const seek = (reached: () => boolean): void => {
    const deadline = performance.now() + PATIENCE
    const look = (): void => {
      seeking = reached() || performance.now() > deadline ? 0 : requestAnimationFrame(look)
    }
    seeking = requestAnimationFrame(look)
  }
  const leave = (): void => {
    if (seeking) return
    positions.delete(key)
    positions.set(key, [scrollX, scrollY])
  }

  const settle = (fragment: string): void => {
    const position = positions.get(key)
    const focusIsFree = (): boolean => document.activeElement === document.body
    let height: number | undefined
    seek(() => {
      if (position) {
        // Only as the page grows: dragging the scrollbar sends no event that would end the search.
        if (height !== document.documentElement.scrollHeight) jumpTo(position)
        height = document.documentElement.scrollHeight
        return Math.abs(scrollY - position[1]) < 1
      }
      const element = fragment
        ? indicatedBy(fragment)
        : document.querySelector<HTMLElement>('[autofocus]')
      if (fragment && element) reveal(element)
      if (element && focusIsFree()) focusFrom(element)
      return /^(top)?$/i.test(decode(fragment)) || !!element
    })
  }

  const on = (type: string, listener: () => void): void =>
    addEventListener(type, listener, { passive: true, signal: listeners.signal })
  on('scroll', leave)
  for (const type of ['wheel', 'touchstart', 'pointerdown', 'keydown']) on(type, giveUp)
  on('pagehide', () => {
    leave()
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...positions].slice(-MAX_POSITIONS)))
    } catch {
      // Without storage, a reloaded page starts at the top.
    }
  })
  history.scrollRestoration = 'manual'
  settle(firstFragment)

  return {
    leave,
    arrive(next, fragment) {
      giveUp()
      key = next
      // Done before the app hears of the page, so that its own focus effects have the last word.
      focusFrom(document.body)
      if (!positions.has(key) && !indicatedBy(fragment)) jumpTo([0, 0])
      settle(fragment)
    },
    stop() {
      giveUp()
      listeners.abort()
      history.scrollRestoration = restoration
    },
  }
}
