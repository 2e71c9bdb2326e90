// Notices which link the user is about to follow.
import type { Dispatch } from '../index'

/** A pointer or the focus that leaves a link sooner than this was only passing. */
const DWELL = 20

const EVENTS = ['pointermove', 'focusin', 'touchstart']

/** The link that an event is in, if the router would follow it and it allows a prefetch. */
function linkOf(event: Event): HTMLAnchorElement | undefined {
  const path = event.composedPath() as HTMLElement[]
  const link = path.find((node) => node instanceof HTMLAnchorElement)
  const isAllowed = path.map(({ dataset }) => dataset?.prefetch).find(Boolean) !== 'false'
  const isOwn = link && !link.matches('[download], [rel~=external], [target]:not([target=_self])')
  return isAllowed && isOwn ? link : undefined
}

/** Tells the URL, within the app, of each link that is pointed at, focused or touched. */
export function watchLinks(tell: Dispatch<string>, rootHref: string): (() => void) | void {
  if (typeof document === 'undefined') return
  let last: HTMLAnchorElement | undefined
  let timer: ReturnType<typeof setTimeout> | undefined

  function intend({ href }: HTMLAnchorElement): void {
    const { onLine, connection } = navigator as Navigator & { connection?: { saveData?: boolean } }
    const root = new URL(rootHref, location.href).href
    if (onLine && !connection?.saveData && href.startsWith(root))
      tell(`/${href.slice(root.length)}`)
  }
  function listener(event: Event): void {
    const link = linkOf(event)
    const isTouch = event.type === 'touchstart'
    if (link === last && !isTouch) return
    clearTimeout(timer)
    last = link
    if (link) timer = setTimeout(intend, isTouch ? 0 : DWELL, link)
  }

  for (const type of EVENTS) document.addEventListener(type, listener, { passive: true })
  return () => {
    clearTimeout(timer)
    for (const type of EVENTS) document.removeEventListener(type, listener)
  }
}
