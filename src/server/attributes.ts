import { attributeText, isHandlerName } from '../view/dom/attribute-text'
import { warn } from '../view/checks/messages'
import type { Attributes } from '../view/vnode/vnode'
import { escapeHtml } from './escape'

const VALID_NAME = /^[a-z_:][\w:.\xb7-\uffff-]*$/i

/** For the renderer, or properties that no attribute stands for. */
const NOT_HTML =
  /^(key|dom|(inner|outer)(HTML|Text)|textContent|indeterminate|selectedIndex|scroll(Top|Left)|srcObject|currentTime|playbackRate|volume|selection(Start|End)|valueAs\w+)$/

/** Where the browser would see a boolean property, any falsy value turns the attribute off. */
const BOOLEAN =
  /^(async|autofocus|autoplay|checked|controls|default|defer|disabled|draggable|hidden|inert|loop|multiple|muted|open|required|reversed|selected|spellcheck|translate|readOnly|noValidate|formNoValidate|noModule|allowFullscreen|playsInline|isMap)$/

const ALIASES = new Map([
  ['htmlFor', 'for'],
  ['defaultValue', 'value'],
  ['defaultChecked', 'checked'],
  ['defaultSelected', 'selected'],
  ['httpEquiv', 'http-equiv'],
  ['acceptCharset', 'accept-charset'],
])

const hyphenate = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)

/** Whether a value could end its declaration and begin another. A browser refuses such a value too. */
const leavesDeclaration = (value: string): boolean =>
  /[;{}"'\\]|\/\*/.test(
    value.replace(/url\([^()"'\\\s]*\)|"([^"\\\n\r\f]|\\.)*"|'([^'\\\n\r\f]|\\.)*'/gi, ''),
  )

function styleText(style: unknown): string {
  if (typeof style !== 'object' || !style) return style ? `${style}` : ''
  let text = ''
  for (const [key, value] of Object.entries(style)) {
    const name = key.includes('-')
      ? key
      : hyphenate(key.replace(/^cssFloat$/, 'float').replace(/^webkit/, 'Webkit'))
    if ((value || value === 0) && /^[\w-]+$/.test(name) && !leavesDeclaration(`${value}`))
      text += `${name}:${value};`
  }
  return text
}

/** The name to write for an attr, or '' if there is none. */
function htmlName(name: string): string {
  if (isHandlerName(name) || NOT_HTML.test(name)) return ''
  if (VALID_NAME.test(name))
    return (
      ALIASES.get(name) ??
      name.replace(/^aria[A-Z]\w*$/, (all) => `aria-${all.slice(4).toLowerCase()}`)
    )
  if (process.env.NODE_ENV !== 'production')
    warn(`${JSON.stringify(name)} is not an attribute name, and was left out.`)
  return ''
}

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
    let value = attrs[key]
    if (value == null || typeof value === 'function' || key === skipped) continue
    if (key === 'class' || key === 'className') {
      if (value) className = className ? `${className} ${value}` : `${value}`
      continue
    }
    let name = names.get(key)
    if (name === undefined) {
      if (names.size >= CACHE_LIMIT) names.clear()
      names.set(key, (name = htmlName(key)))
    }
    if (name === 'style') value = styleText(value) || null
    else if (!name || (typeof value === 'object' && tag.includes('-'))) continue
    else if (!value && BOOLEAN.test(key)) value = false
    const text = attributeText(name, value)
    if (text !== null) html += text ? ` ${name}="${escapeHtml(text)}"` : ` ${name}`
  }
  return className ? ` class="${escapeHtml(className)}"${html}` : html
}
