import type { Tab } from './driver'

/** A function, which is sent as text and so sees no variable of the test, or a script. */
export type Code = string | ((...values: any[]) => unknown)

// Runs in the page. The three protocols each pass values in their own way, so all get JSON.
async function answer(compute: () => unknown) {
  function tag(this: any, key: string, value: unknown) {
    if (this[key] instanceof Date) return { $date: this[key].getTime() }
    if (value instanceof Node || value === window) return String(value)
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) }
    return value === undefined ? { $undefined: true } : value
  }
  try {
    return JSON.stringify({ value: await compute() }, tag)
  } catch (error: any) {
    return JSON.stringify({ thrown: `${error}\n${error?.stack ?? ''}` })
  }
}

function untag(_: string, value: any) {
  if (value?.$date !== undefined) return new Date(value.$date)
  if (value?.$number) return Number(value.$number)
  return value?.$undefined ? undefined : value
}

/** Runs code in a tab, and awaits its result: JSON values, dates, `undefined` and `NaN`. */
export async function evaluate(tab: Tab, code: Code, values: unknown[]): Promise<any> {
  const list = values.map((value) =>
    typeof value === 'function' ? value : (JSON.stringify(value) ?? 'undefined'),
  )
  const call =
    typeof code === 'string' ? `(0, eval)(${JSON.stringify(code)})` : `(${code})(${list})`
  const { value, thrown } = JSON.parse(await tab.run(`(${answer})(() => ${call})`), untag)
  if (thrown) throw new Error(`In the page: ${thrown}`)
  return value
}
