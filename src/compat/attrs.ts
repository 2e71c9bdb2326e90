import { isHandlerName } from '../view/dom/attribute-text'
import { callHandler } from '../view/dom/current-event'
import { m } from '../view/vnode/hyperscript'
import { isHookName, ownAttrs } from '../view/patch/lifecycle'
import type { Attributes } from '../view/vnode/vnode'
import type { Params } from './types'

const IDLE_LINK = /^javascript:\s*(void\s*\(?0\)?)?;?$/

/** Whether the attrs have no hook, and nothing for `adaptAttrs` to look at. */
export function isOrdinary(attrs: Attributes): boolean {
  for (const name in attrs) {
    if (name === 'innerHTML' || name === 'href') return false
    if (name !== 'onclick' && isHandlerName(name) && isHookName(name)) return false
  }
  return true
}

export const needsAdapting = ({ innerHTML, href }: Attributes): boolean =>
  innerHTML != null || (typeof href === 'string' && IDLE_LINK.test(href))

/** Rewrites the two idioms that the renderer refuses as they stand. */
export function adaptAttrs(attrs: Attributes): Attributes {
  const { innerHTML, href } = attrs
  if (innerHTML != null) attrs = { ...attrs, innerHTML: m.trust(`${innerHTML}`) }
  if (typeof href !== 'string' || !IDLE_LINK.test(href)) return attrs
  return {
    ...attrs,
    href: '#',
    onclick(this: Element, event: Event) {
      event.preventDefault()
      return callHandler(attrs.onclick, this, event)
    },
  }
}

/** A copy of the attrs without the key, the lifecycle hooks and the names in `extra`. */
export const censor = (attrs: object, extra: readonly string[] = []): Params =>
  Object.fromEntries(Object.entries(ownAttrs(attrs)).filter(([name]) => !extra?.includes(name)))
