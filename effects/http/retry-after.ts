/** All three forms of an HTTP date are GMT. `Date.parse` knows that of the first alone. */
export function parseHttpDate(text = ''): number {
  const thisYear = new Date().getUTCFullYear()
  // A year of two digits is the latest such that is at most 50 years ahead.
  const inFull = (year: string): number => thisYear + 50 - ((thisYear + 50 - +year) % 100)
  return Date.parse(
    text
      .replace(
        /^\w+, (\d\d)-(\w{3})-(\d\d) /,
        (_, day, month, year) => `${day} ${month} ${inFull(year)} `,
      )
      .replace(/^\w{3} (\w{3}) +(\d\d?) ([\d:]{8}) (\d{4})$/, '$2 $1 $4 $3 GMT'),
  )
}

/** The milliseconds that a reply's `Retry-After` asks for, or NaN. A date is counted from `now`. */
export function retryAfter(headers: Readonly<Record<string, string>>, now = Date.now()): number {
  const header = headers['retry-after']
  if (/^\d+(\.\d+)?$/.test(header)) return +header * 1000
  return parseHttpDate(header) - now
}
