import { takesText, typeOf } from './fields'
import type { Tag } from './tags'

const FLOAT = /^-?(\d+|\d*\.\d+)(e[-+]?\d+)?$/i
const LABEL = '[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?'
const EMAIL = /* @__PURE__ */ new RegExp(
  `^[\\w.!#$%&'*+/=?^\`{|}~-]+@${LABEL}(?:\\.${LABEL})*$`,
  'i',
)
const TIME = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?$/

function isDate(text: string): boolean {
  const [, year, day] = /^(\d{4,6})(-\d\d-\d\d)$/.exec(text) ?? []
  return +year > 0 && !!new Date(`+${year.padStart(6, '0')}${day}`).toJSON()?.includes(`${day}T`)
}

/** For each type whose value is picked: a value of it, and whether a text is one. */
const PICKED: Readonly<Record<string, readonly [string, (text: string) => boolean]>> = {
  date: ['2000-01-01', isDate],
  month: ['2000-01', (text) => isDate(`${text}-01`)],
  week: ['2000-W01', (text) => /^\d{4}-W(0[1-9]|[1-4]\d|5[0-3])$/.test(text)],
  time: ['12:00', (text) => TIME.test(text)],
  'datetime-local': [
    '2000-01-01T12:00',
    (text) => isDate(text.split('T')[0]) && TIME.test(text.slice(text.indexOf('T') + 1)),
  ],
  color: ['#000000', (text) => /^#[\da-f]{6}$/.test(text)],
}

const TYPED: Readonly<Record<string, string>> = {
  email: 'someone@example.com',
  url: 'https://example.com/',
  number: '1',
}

const numberIn = (attr: unknown, otherwise: number): number =>
  FLOAT.test(`${attr}`) ? Number(attr) : otherwise

/** The limits and the step of a number or a range. */
function scaleOf(tag: Tag): { min: number; max: number; step: number; base: number } {
  const { min, max, step } = tag.attrs
  const isRange = typeOf(tag) === 'range'
  return {
    min: numberIn(min, isRange ? 0 : -Infinity),
    max: numberIn(max, isRange ? 100 : Infinity),
    step: step === 'any' ? 0 : numberIn(step, 1),
    base: numberIn(min, 0),
  }
}

function isOnScale(tag: Tag, value: number): boolean {
  const { min, max, step, base } = scaleOf(tag)
  const steps = step && (value - base) / step
  return value >= min && value <= max && Math.abs(steps - Math.round(steps)) < 1e-7
}

/** Where the thumb of an untouched range is. */
export function middleOf(range: Tag): string {
  const { min, max, step } = scaleOf(range)
  const half = Math.max(0, max - min) / 2
  return `${min + (step ? Math.round(half / step) * step : half)}`
}

/** Something that can be entered in the field. */
export function sampleFor(tag: Tag): string {
  const type = typeOf(tag)
  if (type !== 'number' && type !== 'range')
    return PICKED[type] ? `${tag.attrs.min ?? PICKED[type][0]}` : (TYPED[type] ?? 'text')
  const { min, max } = scaleOf(tag)
  return `${[1, min, max].find((value) => isOnScale(tag, value)) ?? 0}`
}

/** Whether the field can have this text for its value. */
export function canEnter(tag: Tag, text: string): boolean {
  const type = typeOf(tag)
  if (type === 'range') return FLOAT.test(text) && isOnScale(tag, +text)
  return !PICKED[type] || PICKED[type][1](text) || (!text && type !== 'color')
}

/** A field after text was entered in it. */
export interface Entered {
  readonly value: string
  /** It shows text that is no number, and so its value is empty. */
  readonly isBad?: boolean
}

export function enter(tag: Tag, text: string): Entered {
  const type = typeOf(tag)
  if (!takesText(type)) return canEnter(tag, text) ? { value: text } : { value: '', isBad: true }
  if (type === 'number') {
    const shown = text.replace(/[^\d.e+-]/gi, '')
    const value = shown.replace(/^\+|\.$/, '')
    return FLOAT.test(value) ? { value } : { value: '', isBad: !!shown }
  }
  const lines = text.replace(/\r\n?/g, '\n')
  const kept = (
    type === 'textarea' ? lines : lines.replace(/\n+$/, '').replaceAll('\n', ' ')
  ).slice(0, numberIn(tag.attrs.maxlength, Infinity))
  return { value: type === 'email' || type === 'url' ? kept.trim() : kept }
}

function matches(pattern: unknown, text: string): boolean {
  try {
    return pattern == null || new RegExp(`^(?:${pattern})$`, 'v').test(text)
  } catch {
    // A browser ignores a pattern that is no regular expression.
    return true
  }
}

/** The constraints that hold only for what the user has entered. */
export const isBadEntry = (minLength: unknown, { value, isBad }: Entered): boolean =>
  !!isBad || (!!value && value.length < numberIn(minLength, 0))

/** Whether a value that is not empty breaks a constraint of its field. */
export function isBadValue(tag: Tag, value: string): boolean {
  const { pattern, min, max, multiple } = tag.attrs
  const type = typeOf(tag)
  if (type === 'number') return !isOnScale(tag, +value)
  // These formats sort as text.
  if (PICKED[type]) return (!!min && value < `${min}`) || (!!max && value > `${max}`)
  if (!takesText(type) || type === 'textarea') return false
  const parts = type === 'email' && multiple ? value.split(',').map((one) => one.trim()) : [value]
  return parts.some(
    (part) =>
      !matches(pattern, part) ||
      (type === 'email' && !EMAIL.test(part)) ||
      (type === 'url' && !URL.canParse(part)),
  )
}
