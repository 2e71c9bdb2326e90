// Numbers and dates as a control spells them. Text that is not exactly one value reads as `undefined`.

const DECIMAL = /^[-+]?\d*([.,]\d*)?(e[-+]?\d+)?$/i
/** In `1,250` the comma may mark the thousands or the fraction. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2},\d{3}$/

const significantDigits = (text: string): string =>
  text.replace(/e.*|\D/gi, '').replace(/^0+|(?<!0)0+$/g, '')

export function parseNumber(text: string): number | undefined {
  const number = +text.replace(',', '.')
  // A double rounds away the end of a long number, such as an account's.
  const isExact = significantDigits(text) === significantDigits(`${number}`)
  return DECIMAL.test(text) && !AMBIGUOUS.test(text) && isExact && isFinite(number)
    ? number
    : undefined
}

/** A day is in UTC, as a date input has it. A day with a time is in the user's zone. */
export function printDate(date: Date, hasTime: boolean): string {
  const shown = new Date(+date - (hasTime ? date.getTimezoneOffset() * 60_000 : 0))
  const unwanted = hasTime ? /^\+0*|(:00)?\.000Z|Z/g : /^\+0*|T.*/g
  return shown.toJSON()?.replace(unwanted, '') ?? ''
}

export function parseDate(text: string): Date | undefined {
  const date = new Date(text.replace(/^\d{5,}/, (year) => `+${year.padStart(6, '0')}`))
  // `Date` moves 31 February, or an hour that the clocks skip, to another time.
  const isExact = `${printDate(date, text.includes('T'))}:00`.startsWith(text)
  return isExact && /^\d.*[-:]\d\d(\.\d+)?$/.test(text) ? date : undefined
}
