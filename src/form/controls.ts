// What a control shows of a value, and what value it holds.
import type { Kind } from './kinds'
import type { Entry } from './state'
import { parseDate, parseNumber, printDate } from './text'

export type Control = HTMLInputElement & Pick<HTMLSelectElement, 'selectedOptions'>

export const printValue = (value: unknown, kind: Kind | undefined): string =>
  value instanceof Date ? printDate(value, kind === 'datetime') : String(value ?? '')

function parseValue(text: string, kind: Kind = 'text'): unknown {
  if (kind === 'text') return text
  if (!(text = text.trim())) return
  if (kind === 'boolean') return text === 'true' || (text === 'false' ? false : text)
  return kind === 'number' ? parseNumber(text) : parseDate(text)
}

/** What a control holds, in the kind of its field or of the field's members. Nothing is `undefined`. */
export function readControl(control: Control, kind: Kind | undefined): Entry {
  const { type, value: text } = control
  if (type === 'checkbox') return { text: '', value: control.checked }
  if (type === 'file') {
    const files = [...control.files!]
    return { text, value: control.multiple ? files : files[0] }
  }
  if (type === 'select-multiple') {
    const read = ({ value }: HTMLOptionElement): unknown => parseValue(value, kind) ?? value
    return { text: '', value: Array.from(control.selectedOptions, read) }
  }
  if (type === 'number' || type === 'range') kind ??= 'number'
  const value = parseValue(text, kind)
  // A browser gives no text for a number or a date that it cannot read.
  if (!control.validity?.badInput && (value !== undefined || !text.trim())) return { text, value }
  const isNumber = type === 'number' || kind === 'number'
  return { text, value, isNot: isNumber ? 'number' : type === 'time' ? type : 'date' }
}

/** Empties a control that holds half a value, which to a view layer is empty already. */
export function clearBadInput(control: Control): void {
  if (!control.validity?.badInput) return
  // WebKit keeps half a date unless the value changes.
  control.valueAsNumber = 0
  control.value = ''
}

/** On the test kit's fast screen, a control is in no document and never has the focus. */
export const hasFocus = (control: Control): boolean =>
  'getRootNode' in control && (control.getRootNode() as Document).activeElement === control
