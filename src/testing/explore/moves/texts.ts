// What a search with `checks: 'all'` types in a field that `texts` does not name.
import { typeOf } from '../../program/screen/fields'
import { closest, type Snapshot, type Tag } from '../../program/screen/tags'
import { isBadValue, sampleFor } from '../../program/screen/values'
import { isRow, outlineOf } from '../observe/outline'

/**
 * Valid texts that are often mangled in a URL, a page or a database. The number makes each one
 * unique.
 */
const AWKWARD: readonly ((count: number) => string)[] = [
  (count) => `Elm${count}`,
  (count) => `a&b${count}`,
  (count) => `c#${count}`,
  (count) => `${count}00%`,
  (count) => `東京ö${count}`,
  (count) => ` a/b${count} `,
  // A field may take only a number, and not say so.
  (count) => `${count}`,
  (count) => `Long${count}${' text'.repeat(60)}`,
]

/** Texts for a field that says what it takes through `inputmode`. */
const BY_INPUT_MODE: Readonly<Record<string, string[]>> = {
  numeric: ['1', '0', '12'],
  decimal: ['1', '0', '2.5'],
  tel: ['+12025550100'],
  url: ['https://example.com/'],
}

const WORD = /^\p{L}{3,}/u

const GENERATED = /Elm\d|a&b\d|c#\d|\d00%|東京ö\d|a\/b\d|Long\d/

/** Whether a control is named after something that the search has typed, and so has just created. */
export const isCreatedBySearch = (name: string): boolean => GENERATED.test(name)

const words = /* @__PURE__ */ new WeakMap<Snapshot, string[]>()

/**
 * A word from the first row on the page. As a filter it matches something, and as a new row it
 * makes a duplicate.
 */
function wordIn(snapshot: Snapshot): string[] {
  if (words.has(snapshot)) return words.get(snapshot)!
  const isData = (tag: Tag): boolean =>
    !!closest(tag, isRow) && !closest(tag, ({ name }) => /^(nav|header|thead)$/.test(name))
  const row = outlineOf(snapshot).find(({ text, tag }) => WORD.test(text) && isData(tag))
  const found = row ? [WORD.exec(row.text)![0]] : []
  words.set(snapshot, found)
  return found
}

/** Code goes wrong at zero, at its limits, and with a fraction or a sign. */
function numbersFor(field: Tag): string[] {
  const { min, max } = field.attrs
  const edges = ['0', min, max, '2.5', '-1'].flatMap((one) => (one == null ? [] : `${one}`))
  return [...new Set([sampleFor(field), ...edges.filter((one) => !isBadValue(field, one))])]
}

export function generateTexts(field: Tag, snapshot: Snapshot, count: number): string[] {
  const type = typeOf(field)
  const name = `${field.attrs.name ?? ''} ${field.attrs.autocomplete ?? ''}`
  // One password, so that it matches its confirmation, and the account that it made.
  if (type === 'password') return ['Sample-password-1']
  if (type === 'email' || field.attrs.inputmode === 'email' || /e-?mail/i.test(name))
    return [`elm${count}@example.com`, `a+b${count}@example.com`]
  if (type === 'number') return numbersFor(field)
  const byMode = BY_INPUT_MODE[`${field.attrs.inputmode}`]
  if (byMode) return byMode
  if (!/^(text|textarea|search)$/.test(type)) return [sampleFor(field)]
  return [...AWKWARD.map((text) => text(count)), ...wordIn(snapshot)]
}
