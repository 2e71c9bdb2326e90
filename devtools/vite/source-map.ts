/** Text to put before the character at an offset. */
export type Insertion = readonly [offset: number, text: string]

export interface Edited {
  readonly code: string
  readonly map: { version: 3; sources: string[]; names: string[]; mappings: string }
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

/** A number as a source map writes it: the sign in the lowest bit, then five bits to a digit. */
function toVlq(number: number): string {
  let digits = ''
  let rest = number < 0 ? -number * 2 + 1 : number * 2
  do {
    digits += BASE64[(rest & 31) | (rest > 31 ? 32 : 0)]
    rest >>>= 5
  } while (rest)
  return digits
}

/** Inserts texts that have no line break, and maps each word and sign back to where it was. */
export function insertInto(code: string, id: string, insertions: readonly Insertion[]): Edited {
  const waiting = [...insertions].sort(([a], [b]) => a - b).reverse()
  const lines: string[] = []
  const mappings: string[] = []
  let lineStart = 0
  // Each position is written as its distance from the one before.
  let last = { line: 0, column: 0 }

  for (const [line, text] of code.split('\n').entries()) {
    const segments: string[] = []
    let edited = ''
    let lastEdited = 0
    for (const { 0: token, index: column } of text.matchAll(/[\w$]+|\s+|[^]|$/g)) {
      while (waiting.length && waiting.at(-1)![0] <= lineStart + column) edited += waiting.pop()![1]
      if (token.trim()) {
        const distances = [edited.length - lastEdited, 0, line - last.line, column - last.column]
        segments.push(distances.map(toVlq).join(''))
        last = { line, column }
        lastEdited = edited.length
      }
      edited += token
    }
    lines.push(edited)
    mappings.push(segments.join())
    lineStart += text.length + 1
  }
  return {
    code: lines.join('\n'),
    map: { version: 3, sources: [id], names: [], mappings: mappings.join(';') },
  }
}
