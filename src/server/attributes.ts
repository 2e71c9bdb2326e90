import { htmlName, htmlText } from '../view/hydration/markup'
import type { Attributes } from '../view/vnode/vnode'
import { escapeHtml } from './escape'

/** Names can come from data, so the cache is bounded. */
const CACHE_LIMIT = 1000
const names = new Map<string, string>()

/** The attributes of a start tag, each with a space before it. `skipped` is one to leave out. */
export function attributesHtml(
  tag: string,
  className: string,
  attrs: Attributes | undefined,
  skipped?: string,
): string {
  let html = ''
  for (const key in attrs) {
    const value = attrs[key]
    if (value == null || typeof value === 'function') continue
    if (key === 'class' || key === 'className') {
      if (value) className = className ? `${className} ${value}` : `${value}`
      continue
    }
    let name = names.get(key)
    if (name === undefined) {
      if (names.size >= CACHE_LIMIT) names.clear()
      names.set(key, (name = htmlName(key)))
    }
    const text = name === skipped ? null : htmlText(tag, key, name, value)
    if (text !== null) html += text ? ` ${name}="${escapeHtml(text)}"` : ` ${name}`
  }
  return className ? ` class="${escapeHtml(className)}"${html}` : html
}
