// What pages do to the browser: the title, the announcement and transitions.
import type { Dispatch } from '../index'
import { host, hosted } from '../part'
import type { Current, Pending } from './state'
import type { AnyPage } from './table'

/** What the document says of the page that is shown. */
export interface Heading {
  readonly name: string
  readonly title: string | undefined
  /** For a server's reply. */
  readonly status: number
  /** The path to announce the page for. The browser itself announces the first. */
  readonly announced: string | undefined
}

export const headingOf = ({ title }: AnyPage, current: Current, context: unknown): Heading => ({
  title: typeof title === 'function' ? title(current.state, context) : title,
  name: current.name,
  status: current.name === 'notFound' ? 404 : 200,
  announced: current.followsAnother ? current.url.split(/[?#]/)[0] : undefined,
})

/** For a visit that has failed with no page to show. */
export const failureOf = ({ route }: Pending): Heading => ({
  name: route.name,
  title: undefined,
  status: 500,
  announced: undefined,
})

let announcer: HTMLElement | undefined

export const showHeading = /* @__PURE__ */ hosted(function showHeading(
  _: Dispatch<never>,
  heading: Heading,
): (() => void) | void {
  if (host) return host.show(heading)
  if (typeof document === 'undefined') return
  if (heading.title !== undefined) document.title = heading.title
  // A live region is heard only if it was in the page before its text changed.
  if (!announcer?.isConnected) {
    announcer = document.body.appendChild(document.createElement('div'))
    announcer.setAttribute('aria-live', 'assertive')
    announcer.setAttribute('aria-atomic', 'true')
    announcer.style.cssText =
      'position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%);white-space:nowrap'
  }
  const region = announcer
  if (!heading.announced) return
  // After the redraw, so that the router's move of the focus does not cut it short.
  const timer = setTimeout(() => {
    region.textContent =
      heading.title || document.querySelector('h1')?.textContent || heading.announced!
  }, 100)
  return () => {
    clearTimeout(timer)
    region.textContent = ''
  }
})

/** Resolves when the browser has its picture of the old page, and the new one may be drawn. */
export const startTransition = /* @__PURE__ */ hosted(function startTransition():
  Promise<void> | undefined {
  if (host || !globalThis.document?.startViewTransition) return
  if (matchMedia('(prefers-reduced-motion: reduce)').matches) return
  return new Promise((resolve) => {
    const { ready } = document.startViewTransition(() => {
      resolve()
      return new Promise((drawn) => setTimeout(drawn))
    })
    // A transition that another one cuts short is no error.
    ready.catch(() => {})
  })
})
