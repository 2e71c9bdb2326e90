// Finds the values of a state's private fields, and takes their copies out of other texts.
import {
  type FieldPath,
  holeFor,
  MARK,
  type Secret,
  SPELLINGS,
} from '../../effects/browser/private-values'

/** A shorter text could be part of another by chance. */
const DISTINCT = 8

/** A short value counts only where it stands alone, as in `me("1234")` or `?pin=1234&`. */
const standingAlone = (pattern: string): string =>
  `(?<=^|[^\\p{L}\\d]|%\\w\\w)${pattern}(?=$|["'&)\\]},;/\\\\%#])`

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')

/** The texts and numbers in the fields with these names, and the paths of each. */
function collect(state: unknown, names: readonly string[]): Map<string, Secret> {
  const found = new Map<string, { paths: FieldPath[]; isDistinct: boolean }>()
  const seen = [new Set<unknown>(), new Set<unknown>()]

  const visit = (value: unknown, path: FieldPath, isInside: boolean): void => {
    const isNamed = names.includes(path.at(-1)!)
    if (typeof value === 'object' && value) {
      const isPrivate = isInside || isNamed
      if (seen[+isPrivate].has(value) || ArrayBuffer.isView(value)) return
      seen[+isPrivate].add(value)
      const members =
        value instanceof Map || value instanceof Set ? value.entries() : Object.entries(value)
      for (const [name, member] of members)
        visit(member, [...path, typeof name === 'object' ? '' : String(name)], isPrivate)
      return
    }
    const isLong = typeof value === 'string' && value.length >= DISTINCT
    // A private object also holds ordinary words and counts, which other data has too.
    const isSecret = isNamed ? value && /string|number/.test(typeof value) : isInside && isLong
    if (!isSecret) return
    const secret = found.get(`${value}`) ?? { paths: [], isDistinct: false }
    secret.paths.push(path)
    secret.isDistinct ||= isNamed && isLong
    found.set(`${value}`, secret)
  }
  visit(state, [], false)
  return found
}

export interface Secrets {
  readonly list: readonly (Secret & { readonly paths: FieldPath[] })[]
  /** The text with a hole for each secret in it. */
  readonly hide: (text: string) => string
  /** The index in `list` of a private field's value, or -1. */
  readonly indexOf: (value: unknown) => number
}

const NO_SECRETS: Secrets = { list: [], hide: (text) => text, indexOf: () => -1 }

export function findSecrets(state: unknown, names: readonly string[]): Secrets {
  if (!names.length) return NO_SECRETS
  const found = collect(state, names)
  const values = [...found.keys()]
  const spelled = new Map<string, readonly [secret: number, spelling: number]>()
  for (const [secret, value] of values.entries()) {
    for (const [spelling, spell] of SPELLINGS.entries())
      if (!spelled.has(spell(value))) spelled.set(spell(value), [secret, spelling])
  }
  const patterns = [...spelled]
    .sort(([a], [b]) => b.length - a.length)
    .map(([text, [secret]]) =>
      values[secret].length < DISTINCT ? standingAlone(literally(text)) : literally(text),
    )
  const anySecret = new RegExp(found.size ? [...patterns, MARK].join('|') : '(?!)', 'gu')

  const hide = (whole: string): string =>
    whole.replace(anySecret, (text: string, at: number) => {
      if (!spelled.has(text)) return MARK + MARK
      const [secret, spelling] = spelled.get(text)!
      // The browser's value may need the escapes of JSON where the server's has none.
      const isQuoted = whole[at - 1] === '"' && text === SPELLINGS[1](values[secret])
      return holeFor(secret, isQuoted ? 1 : spelling)
    })
  return {
    hide,
    list: [...found.values()].map((one) => ({
      ...one,
      paths: one.paths.map((path) => path.map(hide)),
    })),
    indexOf: (value) => (typeof value === 'object' ? -1 : (spelled.get(String(value))?.[0] ?? -1)),
  }
}
