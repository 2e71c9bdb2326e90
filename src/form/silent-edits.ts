// Autofill, an extension or a script can change a control with no event.
import { sameValue } from '../part'
import type { Control } from './controls'

/** The controls whose text a browser shows as it was given, but for spaces and line breaks. */
const LITERAL = /^(text|textarea|email|password|tel|url|search|hidden)$/
/** These show nothing when they are given a text that they cannot read. */
const PARSED = /^(number|date|datetime-local|time|month|week)$/

const withoutSpaces = (text: string): string => text.replace(/[\r\n]/g, '').trim()

/** Whether a control that was drawn with this text has been given another. */
export const wasRewritten = ({ type, value }: Control, drawn: string): boolean =>
  (LITERAL.test(type) || (PARSED.test(type) && !!value)) &&
  // A browser leaves out the zero seconds of a time.
  ![drawn, drawn.replace(/(?<=\d:\d\d):00(\.0+)?$/, '')]
    .map(withoutSpaces)
    .includes(withoutSpaces(value))

/** The value that a field's radio buttons or checkboxes show. `options` are by the controls' `value`. */
export function chosenIn(
  controls: readonly Control[],
  options: ReadonlyMap<string, unknown>,
  old: unknown,
): unknown {
  const where = (isChecked: boolean): unknown[] =>
    controls
      .filter(({ value, checked }) => checked === isChecked && options.has(value))
      .map(({ value }) => options.get(value))
  const [on, off] = [where(true), where(false)]
  const isIn = (list: readonly unknown[]) => (one: unknown) =>
    list.some((other) => sameValue(one, other))
  if (!Array.isArray(old)) return on.length && !isIn(on)(old) ? on[0] : old
  return [
    ...old.filter((one) => isIn(on)(one) || !isIn(off)(one)),
    ...on.filter((one) => !isIn(old)(one)),
  ]
}
