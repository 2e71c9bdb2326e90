import { followFocus, keepFocus, refocus } from './kept-focus'
import { markPage } from './mark'
import { isInWake, isPanel, WAKE_TIME } from './wake'

/** A program that can show its past. */
export interface Traveller {
  readonly isPast: () => boolean
  readonly toPresent: () => void
}

const FOCUS = 'focus blur focusin focusout'
/** The page does not hear these in the past, and the browser still acts on them, as by scrolling. */
const UNHEARD = 'pointerdown touchstart touchend mouseup dblclick auxclick contextmenu change'
/** These do nothing in the past. The first would move the focus or open a `select`. */
const PREVENTED = 'mousedown keypress dragstart'
/** These end a press, or enter something. They do nothing but return to the present. */
const RETURNING = 'click beforeinput input paste drop submit'
/** What only a user brings about. */
const ACTS = 'pointerdown keydown wheel beforeinput input'

/** The browser's own keys, such as F12 or Ctrl+R, and those that only begin a chord. */
const isBrowsers = ({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean =>
  ctrlKey || metaKey || altKey || /^(F\d+|Shift|CapsLock)$/.test(key)

const travellers = new Set<Traveller>()
let listening: AbortController | undefined
/** When the last travel was, unless the user has used the page since. */
let travelledAt = -Infinity

const showsPast = (): boolean => [...travellers].some(({ isPast }) => isPast())

function toPresent(): void {
  for (const traveller of travellers) if (traveller.isPast()) traveller.toPresent()
}

function listen(): AbortController {
  // A page in a test may be of another realm than this module, and refuse its signals.
  const controller = new window.AbortController()
  const on = (types: string, listener: (event: Event) => void): void => {
    const options = { capture: true, signal: controller.signal }
    for (const type of types.split(' '))
      window.addEventListener(type, (event) => isPanel(event.target) || listener(event), options)
  }
  const inPast = (types: string, listener: (event: Event) => void = () => {}): void =>
    on(types, (event) => {
      if (!showsPast()) return
      event.stopImmediatePropagation()
      listener(event)
    })
  const returnBy = (event: Event): void => {
    event.preventDefault()
    // A hook that clicks or submits is not the user.
    if (!isInWake()) toPresent()
  }
  /** The key that returned to the present. Firefox presses a button when Space comes up. */
  let spentKey: string | undefined

  on(ACTS, () => void (isInWake() || (travelledAt = -Infinity)))
  on(FOCUS, (event) => {
    const isWindows = !(event.target as Partial<Node>).nodeType
    if (isWindows) return
    if (isInWake() || showsPast()) event.stopImmediatePropagation()
    else followFocus(event)
  })
  on('mousedown', () => void (showsPast() || refocus()))
  // A drag from the panel that ends over the page is a click on what holds them both.
  let isFromPanel = false
  const notePress = ({ target }: Event): void => void (isFromPanel = isPanel(target))
  window.addEventListener('pointerdown', notePress, { capture: true, signal: controller.signal })
  on('click', (event) => {
    if (!isFromPanel || !(event as MouseEvent).detail) return
    event.stopImmediatePropagation()
    event.preventDefault()
  })
  on('keyup', (event) => {
    if ((event as KeyboardEvent).key !== spentKey) return
    spentKey = undefined
    event.stopImmediatePropagation()
    event.preventDefault()
  })
  inPast(UNHEARD)
  inPast(PREVENTED, (event) => event.preventDefault())
  inPast(RETURNING, returnBy)
  // A disabled control gets no click.
  inPast('pointerup', (event) => {
    if ((event.composedPath()[0] as Element).closest?.(':disabled:not(fieldset)')) returnBy(event)
  })
  inPast('keydown', (event) => {
    if (isBrowsers(event as KeyboardEvent)) return
    spentKey = (event as KeyboardEvent).key
    returnBy(event)
  })
  return controller
}

const hasPage = (): boolean => typeof document !== 'undefined' && typeof window !== 'undefined'

/**
 * While the program shows its past, the page is marked, and a press or a key in it returns to the
 * present and does nothing else. Returns the function that ends this.
 */
export function guardPage(traveller: Traveller): () => void {
  if (!hasPage()) return () => {}
  travellers.add(traveller)
  listening ??= listen()
  return () => {
    travellers.delete(traveller)
    markPage(showsPast())
    if (travellers.size) return
    listening?.abort()
    listening = undefined
  }
}

/** A travel may remove the element that has the focus. */
export const noteTravelAhead = (): void => void (hasPage() && keepFocus())

export function noteTravel(): void {
  travelledAt = performance.now()
  if (hasPage()) markPage(showsPast())
}

/**
 * Whether the code that runs now does so only because of a travel: it is in the wake, or it handles
 * an event of the past page, or one that the browser fires after the redraw, such as `toggle`.
 */
export function isEcho(isPast: boolean): boolean {
  if (isInWake()) return true
  const event = globalThis.window?.event
  const isPages = !!event?.isTrusted && event.target instanceof Element && !isPanel(event.target)
  return isPages && (isPast || performance.now() - travelledAt < WAKE_TIME)
}
