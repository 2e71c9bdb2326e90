// The events that an element of the server's page can have had before it got its handlers.
import type { Instance } from '../dom/instance'
import { domOf, native, treeOf, windowOf } from '../dom/native'
import { flush } from '../schedule'

/** How long an event whose cause is over may still wait in the browser's queue, in ms. */
const QUEUE_TIME = 100

/** Editable elements that the user has changed. */
export const edited = /* @__PURE__ */ new WeakSet<Instance>()

type Missed = readonly (string | false | null | undefined)[]

/** What the element loads. */
const sourceOf = (element: Element): string =>
  ['src', 'srcset', 'srcdoc', 'href', 'xlink:href', 'data']
    .map((name) => native(element).getAttribute(name))
    .find(Boolean) ?? ''

function fire(instance: Instance, type: string): void {
  const element = domOf(instance)
  const window = windowOf(instance.dom!)
  if (!window) return
  const source = sourceOf(instance.dom as Element)
  const open = element.hasAttribute('open') || type !== 'toggle' || !('open' in element)
  const event = new window.Event(type, { bubbles: /^(focusin|input)$/.test(type) })
  if (type === 'toggle')
    Object.assign(event, { oldState: open ? 'closed' : 'open', newState: open ? 'open' : 'closed' })
  element.dispatchEvent(event)

  // The state changes ahead of its event, so the browser's own may be yet to come.
  if (/^(load|error|can|duration|ended|play)/.test(type)) {
    const dropTwin = (twin: Event): void => {
      if (
        twin.isTrusted &&
        twin.target === instance.dom &&
        sourceOf(instance.dom as Element) === source
      )
        twin.stopImmediatePropagation()
    }
    element.addEventListener(type, dropTwin, { capture: true, once: true })
    setTimeout(() => element.removeEventListener(type, dropTwin, true), QUEUE_TIME)
  }
  // The next handler must see this one's change in its closure.
  flush()
}

function mediaEvents(media: HTMLMediaElement): Missed {
  const { readyState, paused, ended } = media
  return [
    media.currentSrc && 'loadstart',
    ...(readyState > 0 ? ['durationchange', 'loadedmetadata'] : []),
    ...['loadeddata', 'canplay', 'canplaythrough'].slice(0, Math.max(0, readyState - 1)),
    (!paused || ended) && 'play',
    ((!paused && readyState > 2) || ended) && 'playing',
    ended && 'ended',
    media.error && 'error',
  ]
}

/** Those that the element's state tells of. */
function eventsOf({ dom, tag, attrs }: Instance): Missed {
  const element = native(dom as HTMLImageElement & HTMLTrackElement)
  const isFocused = treeOf(dom!).activeElement === dom
  const media = element.parentNode as HTMLMediaElement
  return [
    ...(tag === 'video' || tag === 'audio' ? mediaEvents(dom as HTMLMediaElement) : []),
    tag === 'img' && element.complete && element.naturalWidth > 0 && 'load',
    tag === 'track' && [null, null, 'load', 'error'][element.readyState],
    tag === 'source' && media.networkState === 3 && media.currentSrc && 'error',
    tag === 'style' && 'load',
    (tag === 'details' || tag === 'dialog') &&
      element.hasAttribute('open') !== !!attrs!.open &&
      'toggle',
    tag === 'dialog' && !!attrs!.open && !element.hasAttribute('open') && 'close',
    !!attrs!.ontoggle && !!element.popover && element.matches(':popover-open') && 'toggle',
    isFocused && 'focus',
    !!attrs!.onfocusin && element.contains(treeOf(dom!).activeElement) && 'focusin',
    !!attrs!.onscroll && !!(element.scrollTop || element.scrollLeft) && 'scroll',
  ]
}

/** For an element that shows no state of its loading, how the browser's own record says it ended. */
function outcomeOf(element: Element): string | undefined {
  const { performance, origin } = windowOf(element)!
  const source = sourceOf(element)
  let url
  try {
    url = new URL(source, element.baseURI)
  } catch {
    return
  }
  const entry = performance.getEntriesByName?.(url.href).at(-1) as
    PerformanceResourceTiming | undefined
  // A frame fires load whatever the reply was.
  if (element.localName === 'iframe')
    return entry || element.getAttribute('loading') !== 'lazy' ? 'load' : undefined
  const status = source ? entry?.responseStatus : undefined
  // Another origin's status is hidden, and a failed connection has none.
  if (status) return status < 400 ? 'load' : 'error'
  if (status === 0 && url.origin === origin) return 'error'
}

/** Fires, once, each event that the element has a handler for and had before hydration. */
export function replayMissedEvents(instance: Instance): void {
  const { attrs, tag } = instance
  const window = attrs && windowOf(instance.dom!)
  if (!window || !Object.keys(attrs).some((name) => name.startsWith('on'))) return
  const element = instance.dom as HTMLImageElement
  let heard = false
  const replay = (type: Missed[number]): void => {
    if (type && !heard && instance.attrs?.[`on${type}`] && domOf(instance).isConnected)
      fire(instance, type)
  }
  eventsOf(instance).forEach(replay)
  if (edited.delete(instance)) replay('input')
  if (!attrs.onload && !attrs.onerror) return
  for (const type of ['load', 'error'])
    domOf(instance).addEventListener(type, () => (heard = true), { once: true })

  if (tag === 'img') {
    if (!element.complete || element.naturalWidth || !(element.currentSrc || sourceOf(element)))
      return
    // An SVG image with no size of its own may have no width, though it has loaded.
    if (!element.decode) return replay('error')
    element.decode().then(
      () => replay('load'),
      () => replay('error'),
    )
  } else if (/^(iframe|link|script|object|embed|image|input)$/.test(tag as string)) {
    // These hold up the window's load event, so by then they have ended.
    const settle = (): void => replay(outcomeOf(element))
    if (native(element.ownerDocument).readyState === 'complete') settle()
    else window.addEventListener('load', settle, { once: true })
  }
}
