import { decode, type Json } from '../../src/history/value-json'

const TOKEN =
  /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|-?\d[\d.]*(?:e[+-]?\d+)?|([\p{L}_$][\p{L}\d_$]*)(\s*:)?|,(?=\s*[\]}])/giu

function toJson(token: string, word?: string, colon?: string): string {
  if (token === ',') return ''
  if (colon) return `"${word}":`
  if (word === 'undefined') return '{"$undefined":true}'
  if (token[0] !== "'") return token
  const escape = (part: string): string => (part === '"' ? '\\"' : part === "\\'" ? "'" : part)
  return `"${token.slice(1, -1).replace(/\\.|"/g, escape)}"`
}

/** Reads JSON, also with bare keys, single quotes and trailing commas. Nothing is evaluated. */
export function parseLiteral(text: string): unknown {
  try {
    return decode(JSON.parse(text.replace(TOKEN, toJson)) as Json)
  } catch (cause) {
    throw new SyntaxError(
      `${text.slice(0, 80)} is not plain data, and code is never run. Write a value such as { type: 'add', by: 2 } or 'increment'.`,
      { cause },
    )
  }
}
