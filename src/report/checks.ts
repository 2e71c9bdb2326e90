/** Explains wrong options. Development only. */
export function checkOptions(options: unknown): void {
  const { onReport, secrets = [] } = Object(options) as Record<string, unknown>
  if (typeof onReport !== 'function')
    throw new TypeError('insertReporter needs onReport, the function that sends a report.')
  const isName = (name: unknown): boolean => typeof name === 'string' || name instanceof RegExp
  if (Array.isArray(secrets) && secrets.every(isName)) return
  throw new TypeError(
    "secrets is a list of names or patterns, such as ['pin', /^card/]. A report is always masked.",
  )
}
