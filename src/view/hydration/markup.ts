// How attrs are written as HTML. The server writes by it, and hydration checks by it.
import { warn } from '../checks/messages'
import { attributeText, isHandlerName } from '../dom/attribute-text'

const VALID_NAME = /^[a-z_:][\w:.\xb7-\uffff-]*$/i

/** For the renderer, or properties that no attribute stands for. */
const NOT_HTML =
  /^(key|dom|(inner|outer)(HTML|Text)|textContent|indeterminate|selectedIndex|scroll(Top|Left)|srcObject|currentTime|playbackRate|volume|selection(Start|End)|valueAs\w+)$/

/** Where the browser would see a boolean property, any falsy value turns the attribute off. */
const BOOLEAN =
  /^(async|autocorrect|autofocus|autoplay|checked|controls|default|defer|disabled|draggable|hidden|inert|loop|multiple|muted|open|required|reversed|selected|spellcheck|translate|readOnly|noValidate|formNoValidate|noModule|allowFullscreen|playsInline|isMap)$/

const ALIASES = new Map([
  ['htmlFor', 'for'],
  ['defaultValue', 'value'],
  ['defaultChecked', 'checked'],
  ['defaultSelected', 'selected'],
  ['defaultMuted', 'muted'],
  ['httpEquiv', 'http-equiv'],
  ['acceptCharset', 'accept-charset'],
])

const cssName = (key: string): string =>
  key.includes('-')
    ? key
    : key
        .replace(/^cssFloat$/, 'float')
        .replace(/[A-Z]|^webkit/g, '-$&')
        .toLowerCase()

/** Whether a value could end its declaration, or swallow the next. A browser refuses it too. */
function leavesDeclaration(value: string): boolean {
  const bare = value.replace(
    /url\([^()"'\\\s]*\)|"([^"\\\n\r\f]|\\.)*"|'([^'\\\n\r\f]|\\.)*'/gi,
    '',
  )
  const count = (sign: string): number => bare.split(sign).length
  return (
    /[;{}"'\\]|\/\*/.test(bare) ||
    (/[([]/.test(bare) && (count('(') !== count(')') || count('[') !== count(']')))
  )
}

function styleText(style: unknown): string {
  if (typeof style !== 'object' || !style) return style ? `${style}` : ''
  let text = ''
  for (const [key, value] of Object.entries(style)) {
    const name = cssName(key)
    if ((value || value === 0) && /^[\w-]+$/.test(name) && !leavesDeclaration(`${value}`))
      text += `${name}:${value};`
  }
  return text
}

/** The name to write for an attr, or '' if there is none. */
export function htmlName(name: string): string {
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

/** The text to write for an attr whose `htmlName` is `name`, or null if there is none. */
export function htmlText(tag: string, key: string, name: string, value: unknown): string | null {
  if (value == null || typeof value === 'function') return null
  if (name === 'style') value = styleText(value) || null
  else if (!name || (typeof value === 'object' && tag.includes('-'))) return null
  else if (!value && BOOLEAN.test(key)) value = false
  return attributeText(name, value)
}
