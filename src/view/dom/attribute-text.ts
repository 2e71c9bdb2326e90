import { warn } from '../checks/messages'

/** Attributes that spell their booleans out, where the others are on by being present. */
export const SPELLED_OUT =
  /^(aria|(spellcheck|draggable|contenteditable|writingsuggestions|translate|autoc(orrect|apitalize))$)/i
const URL_ATTRIBUTE = /^((xlink:)?href|src|(form)?action|data|to|from|values)$/i

/** HTML cannot carry a NUL, so on the server and in the browser alike it becomes U+FFFD. */
export const pageText = (text: unknown): string =>
  (typeof text === 'string' && text.includes('\0')
    ? text.replaceAll('\0', '\uFFFD')
    : text) as string

export const joinClasses = (classes: string, more: unknown): string =>
  more ? (classes ? `${classes} ${more}` : (more as string)) : classes

export const isHandlerName = (name: string): boolean =>
  (name.charCodeAt(0) | 32) === 111 && (name.charCodeAt(1) | 32) === 110

/** Whether a browser would run the value as script. It drops blanks and control characters first. */
export function isScriptUrl(name: string, value: unknown): boolean {
  // SVG's `values` is a list, and can animate an `href`.
  const isScript =
    URL_ATTRIBUTE.test(name) &&
    (/^values$/i.test(name) ? /(^|;)javascript:/i : /^javascript:/i).test(
      `${value}`.replace(/[\0- ]/g, ''),
    )
  if (process.env.NODE_ENV !== 'production' && isScript) {
    warn(`A javascript: URL was left out of "${name}". Use a button with an onclick handler.`)
  }
  return isScript
}

/** The text of an attribute, or null if it is to be absent. The browser and the server share it. */
export function attributeText(name: string, value: unknown): string | null {
  if (typeof value === 'boolean') {
    if (/^translate$/i.test(name)) return value ? 'yes' : 'no'
    if (/^autoc(orrect|apitalize|omplete)$/i.test(name)) return value ? 'on' : 'off'
    return SPELLED_OUT.test(name) ? `${value}` : value ? '' : null
  }
  return value == null || isScriptUrl(name, value) ? null : pageText(`${value}`)
}
