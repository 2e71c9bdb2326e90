// What a search with `checks: 'all'` types in a field that `texts` does not name.
import { typeOf } from '../program/screen/fields'
import type { Tag } from '../program/screen/tags'
import { sampleFor } from '../program/screen/values'

/** Valid, and apt to be mangled in a URL, a page or a column of a database. The number keeps each new. */
const AWKWARD: readonly ((count: number) => string)[] = [
  (count) => `Elm${count}`,
  (count) => `a&b${count}`,
  (count) => `c#${count}`,
  (count) => `${count}00%`,
  (count) => `東京ö${count}`,
  (count) => `Long${count}${' text'.repeat(60)}`,
]

const OWN = /Elm\d|a&b\d|c#\d|\d00%|東京ö\d|Long\d/

/** Whether a control is named after something that the search has typed, and so has just created. */
export const isOwnWork = (name: string): boolean => OWN.test(name)

export function inventTexts(field: Tag, count: number): string[] {
  const type = typeOf(field)
  const name = `${field.attrs.name ?? ''} ${field.attrs.autocomplete ?? ''}`
  // One password, so that it matches its confirmation, and the account that it made.
  if (type === 'password') return ['Sample-password-1']
  if (type === 'email' || /e-?mail/i.test(name))
    return [`elm${count}@example.com`, `a+b${count}@example.com`]
  if (!/^(text|textarea|search)$/.test(type)) return [sampleFor(field)]
  return AWKWARD.map((text) => text(count))
}
