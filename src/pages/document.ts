// What pages do to the browser: the head, the announcement and transitions.
import type { Dispatch } from '../index'
import { HEAD_MARK, type HeadTag, host, hosted } from '../part'
import type { Heading } from './head'

/** Puts a tag in the head, in place of the document's own of that name. Returns the function that undoes this. */
function showTag([tag, by, name, attribute, value]: HeadTag): () => void {
  if (tag === 'html') {
    const root = document.documentElement
    // A server that has written the page's language keeps the document's own in the mark.
    const own = root.getAttribute(HEAD_MARK) ?? root.lang
    root.lang = value
    return () => (root.lang = own)
  }
  const element = document.createElement(tag)
  if (tag === 'link') element.setAttribute('rel', 'alternate')
  element.setAttribute(by, name)
  if (attribute) element.setAttribute(attribute, value)
  else element.append(value)
  element.setAttribute(HEAD_MARK, '')
  const own = [...document.head.querySelectorAll(`${tag}:not(script, [${HEAD_MARK}])`)].find(
    (one) => one.getAttribute(by) === name,
  )
  if (own) own.replaceWith(element)
  else document.head.append(element)
  return () => element.replaceWith(...(own ? [own] : []))
}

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
  // The tags that the server wrote are removed, and the document's own, which it kept in templates, are put back.
  for (const served of document.head.querySelectorAll(`[${HEAD_MARK}]`))
    served.replaceWith(...(served instanceof HTMLTemplateElement ? [served.content] : []))
  const undos = heading.tags.map(showTag)
  // After the redraw, so that the router's move of the focus does not cut it short.
  const timer = setTimeout(() => {
    if (heading.announced)
      region.textContent =
        heading.title || document.querySelector('h1')?.textContent || heading.announced
  }, 100)
  return () => {
    clearTimeout(timer)
    region.textContent = ''
    for (const undo of undos) undo()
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
