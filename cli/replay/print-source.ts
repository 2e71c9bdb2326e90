// Writes values from a file as source code. A file's text only ever stands inside quotes.
import { isJsonObject, type Json, type JsonObject, tagOf } from '../../src/history/value-json'

const WIDTH = 80

/** Control characters and line separators, and the signs of a pragma that a tool finds even in a string. */
const UNSAFE = /[\p{Cc}\p{Cf}\u2028\u2029]|@(?=vitest|jest|jsx|module|ts-)|[#@](?= source)/gu

const escaped = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`

export const printText = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match))
    .replace(UNSAFE, escaped)}'`

const isName = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key) && key !== '__proto__'

const printKey = (key: string): string =>
  isName(key) ? key : key === '__proto__' ? `[${printText(key)}]` : printText(key)

export const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ')

function enclose(open: string, members: readonly string[], close: string): string {
  const space = open === '{' && members.length ? ' ' : ''
  const line = `${open}${space}${members.join(', ')}${space}${close}`
  if (line.length <= WIDTH && !line.includes('\n')) return line
  return `${open}\n${members.map((member) => `${indent(member)},\n`).join('')}${close}`
}

export interface Printer {
  readonly print: (json: Json) => string
  /** The declarations of the long values that are used more than once. */
  readonly shared: readonly string[]
}

/** Makes a printer for these encoded values, which must have been decoded once to check them. */
export function createPrinter(values: readonly Json[]): Printer {
  const uses = new Map<Json, number>()
  const count = (json: Json): void => {
    if (typeof json !== 'object' || !json) return
    uses.set(json, (uses.get(json) ?? 0) + 1)
    if (uses.get(json) === 1) Object.values(json).forEach(count)
  }
  values.forEach(count)

  const printFields = (json: JsonObject): string =>
    enclose(
      '{',
      Object.entries(json).map(
        ([key, member]) => `${printKey(key.replace(/^\$\$/, '$$'))}: ${print(member)}`,
      ),
      '}',
    )

  function printObject(json: Json): string {
    if (!isJsonObject(json)) return enclose('[', (json as Json[]).map(print), ']')
    const tag = tagOf(json)
    if (!tag) return printFields(json)
    const content = json[tag]
    switch (tag) {
      case '$undefined':
        return 'undefined'
      case '$number':
        return `Number(${print(content)})`
      case '$bigint':
        return `BigInt(${print(content)})`
      case '$date':
        return `new Date(${content === null ? 'NaN' : print(content)})`
      case '$map':
        return `new Map(${print(content)})`
      case '$set':
        return `new Set(${print(content)})`
      case '$error':
        return `Object.assign(new Error(), ${printFields(content as JsonObject)})`
      default:
        return `{ description: ${print(content)} }`
    }
  }

  const printed = new Map<Json, string>()
  const shared: string[] = []
  function print(json: Json): string {
    if (typeof json === 'string') return printText(json)
    if (typeof json !== 'object' || !json) return String(json)
    if (!printed.has(json)) {
      const text = printObject(json)
      const name = uses.get(json)! > 1 && text.length > WIDTH && `value${shared.length + 1}`
      if (name) shared.push(`const ${name} = ${text}`)
      printed.set(json, name || text)
    }
    return printed.get(json)!
  }
  return { print, shared }
}
