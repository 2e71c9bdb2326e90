// The holes that `respond` leaves where a state had a copy of a private value, and their filling.
import { isJsonObject, type Json } from '../../src/history/value-json'
import { isPlain } from '../../src/program/same-value'
import { encode } from '../../src/url/escaping'

export type FieldPath = readonly string[]

/** A text or a number that has stayed on the server. */
export interface Secret {
  /** The private fields that held it. */
  readonly paths: readonly FieldPath[]
  /** It can stand nowhere by chance, so its holes may stay empty if the browser has no value. */
  readonly isDistinct: boolean
}

const inJson = (text: string): string => JSON.stringify(text).slice(1, -1)

/** The ways in which a value can be written inside a longer text. A hole names one by its index. */
export const SPELLINGS: readonly ((text: string) => string)[] = [
  (text) => text,
  inJson,
  (text) => inJson(inJson(text)),
  encode,
  (text) => encode(inJson(text)),
  (text) => `${new URLSearchParams({ _: text })}`.slice(2),
  (text) => encode(text).replace(/%(2[346BCF]|3[ABDF]|40)/g, decodeURIComponent),
]

/** A hole starts and ends with this private-use character. The character itself is written twice. */
export const MARK = '\uE000'

export const holeFor = (secret: number, spelling: number): string =>
  `${MARK}${secret}.${spelling}${MARK}`

const HOLES = /\uE000(?:(\d+)\.(\d+))?\uE000/g

/** What a state has at the first of these paths that leads to anything. */
export const valueIn = (state: unknown, paths: Secret['paths']): unknown =>
  paths
    .map((path) => path.reduce((at, name) => (isPlain(at) ? at[name] : undefined), state))
    .find((value) => value !== undefined)

/** Fills the holes in texts and keys. It gives `undefined` if that would damage other data. */
export function fillHoles(json: Json, secrets: readonly Secret[], own: unknown): Json | undefined {
  let isWhole = true
  const fillText = (text: string): string =>
    text.replace(HOLES, (_, secret: number | undefined, spelling: number) => {
      if (secret === undefined) return MARK
      const value = valueIn(own, secrets[secret].paths)
      const found = typeof value === 'string' || typeof value === 'number' ? `${value}` : ''
      isWhole &&= !!found || secrets[secret].isDistinct
      return SPELLINGS[spelling](found)
    })
  const fill = (part: Json): Json => {
    if (typeof part === 'string') return fillText(part)
    if (Array.isArray(part)) return part.map(fill)
    if (!isJsonObject(part)) return part
    return Object.fromEntries(Object.entries(part).map(([key, one]) => [fillText(key), fill(one)]))
  }
  const filled = fill(json)
  return isWhole ? filled : undefined
}
