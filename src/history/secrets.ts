import type { Passwords } from './passwords'
import { createWalk, type Leaf, type Spot } from './places'
import { isQuantity, isSecretKey, isSecretName, isUsualName } from './secret-names'
import { jsonIn, respellings, SCHEME, secretsIn } from './secrets-in-text'
import { createStandIns, MIN_INSIDE } from './stand-ins'
import { isJsonObject, type Json, type JsonObject } from './value-json'

/** Names of fields that are secret beside the usual ones, or `false` to mask nothing. */
export type Secrets = readonly (string | RegExp)[] | false

/** A shorter text is masked only in the fields that secrets pass through. */
const MIN_WHOLE = 3
/** A text of this length is no word that a half-typed secret spells by chance. */
const UNMISTAKABLE = 10
/** A shorter key that is also a secret, such as `user`, is likelier a field that the app needs. */
const MIN_MASKED_KEY = 5
/** A field is taken to repeat a secret once this many of its keystrokes have followed that. */
const TYPED_ALONG = 6

const NUMBER_IN_JSON = /(?<=[:,[]\s*)\d+(?=\s*[,}\]])/g
/** A shorter number may stand in a text by chance. */
const LONG_NUMBER = /\b[1-9]\d{4,}\b/g

/**
 * Masks a series of encoded values, given in the order they arose. A text that ever stands under a
 * secret name is replaced there and wherever else it appears. What was typed on the way to it is
 * replaced in every field that the whole passes through, and is left alone where it is ordinary text.
 */
export function maskSecrets(
  given: readonly Json[],
  secrets: Secrets = [],
  passwords?: Passwords,
): { values: readonly Json[]; standIns: string[] } {
  if (!secrets) return { values: given, standIns: [] }
  // What the page has shown, and the JSON inside texts, are searched like the values themselves.
  const values: Json[] = [...(passwords?.texts.values() ?? [])]
    .flatMap((texts, control) => [...texts].map((text): Json => ({ [`password${control}`]: text })))
    .concat(given)
  // The program's own words stay, or it would not know its actions.
  const words = new Set<Leaf>()
  const formFields = new Set(passwords?.names)
  const hasSecretName = (name: string): boolean =>
    formFields.has(name) || isSecretName(name, secrets)
  const names = { isSecret: hasSecretName, isWord: (text: string) => words.has(text) }
  const visit = (
    onLeaf: (leaf: Leaf, spot: Spot) => void,
    onKey?: (key: string, owner: JsonObject, isInSecret: boolean) => void,
  ): void => {
    const walk = createWalk(
      names,
      (leaf, spot) => (onLeaf(leaf, spot), leaf),
      (key, ...where) => (onKey?.(key, ...where), key),
    )
    for (const value of values) walk(value)
  }

  const texts = new Set<string>()
  const keysInSecrets = new Set<string>()
  /** The words that actions are spelled with. Without these no step would replay. */
  const actionWords = new Set<Leaf>()
  visit(
    (leaf, { place }) => {
      if (place === 'type') for (const known of [words, actionWords]) known.add(leaf)
      if (typeof leaf === 'number' || texts.has(leaf)) return
      texts.add(leaf)
      const json = jsonIn(leaf)
      if (json) values.push(json)
    },
    (key, owner, isInSecret) => {
      texts.add(key)
      if (isInSecret && isSecretKey(key)) keysInSecrets.add(key)
      else if (/^[a-z]{1,20}$/i.test(key)) words.add(key)
      if ('type' in owner) actionWords.add(key)
      // This is how `ulmus/form` tells of a password control.
      const paths =
        key === 'secrets'
          ? owner.secrets
          : key === 'secret' && owner.type === 'changed' && owner.values
      if (isJsonObject(paths) && 'values' in owner) for (const path in paths) formFields.add(path)
    },
  )

  const standIns = createStandIns()
  const wholes = new Set<string>()
  const settle = (text: string): void => {
    if (text.length < MIN_WHOLE || wholes.has(text)) return
    wholes.add(text)
    const isNeeded = text.length < MIN_MASKED_KEY || actionWords.has(text) || isUsualName(text)
    if (!isNeeded) words.delete(text)
    // A query's reader takes a plus for a space.
    for (const form of [text, JSON.stringify(text).slice(1, -1), text.replaceAll('+', ' ')])
      standIns.add(form, !words.has(text))
  }
  const latest = new Map<string, string>()
  const numbers = new Map<number, number>()
  visit((leaf, { place, isSecret }) => {
    if (!isSecret) return
    if (typeof leaf === 'number') {
      // A field such as `value` goes by its labels. A number below 100 is a count too.
      if (isQuantity(/^(value|text) /.test(place) ? place : place.split(' ')[0])) return
      if (!Number.isSafeInteger(leaf) || leaf < 100 || numbers.has(leaf)) return
      return void numbers.set(leaf, 10 ** (String(leaf).length - 1) + numbers.size + 1)
    }
    const text = leaf.replace(SCHEME, '')
    const before = latest.get(place) ?? ''
    if (!text.startsWith(before) && !(text && before.startsWith(text))) settle(before)
    if (text.length >= UNMISTAKABLE) settle(text)
    latest.set(place, text)
    standIns.add(text)
  })
  for (const text of latest.values()) settle(text)
  for (const key of keysInSecrets) {
    if (formFields.has(key)) continue
    words.delete(key)
    settle(key)
  }
  for (const text of texts) secretsIn(text, hasSecretName).forEach(settle)
  if (!numbers.size && !latest.size && !wholes.size) return { values: given, standIns: [] }
  const sought = [...wholes].filter((text) => text.length >= MIN_WHOLE && !words.has(text))
  for (const text of respellings(texts, sought)) standIns.add(text, true)

  const carriers = new Set<string>()
  const keystrokes = new Map<string, Set<string>>()
  visit((leaf, { place, isSecret }) => {
    if (isSecret || typeof leaf === 'number' || !standIns.of(leaf)) return
    const typed = (keystrokes.get(place) ?? new Set<string>()).add(leaf)
    keystrokes.set(place, typed)
    if (typed.size >= TYPED_ALONG || (wholes.has(leaf) && !words.has(leaf))) carriers.add(place)
  })
  // A secret that is mistyped when it is repeated gives away as much.
  visit((leaf, { place }) => {
    if (typeof leaf === 'number' || !carriers.has(place)) return
    if (leaf.length > MIN_INSIDE && standIns.of(leaf.slice(0, MIN_INSIDE))) standIns.add(leaf)
  })

  const wordSecrets = new Set([...wholes].filter((text) => words.has(text) && /^\w+$/.test(text)))
  const used = new Set<string>()
  const note = <Value extends Leaf>(standIn: Value): Value => (
    standIn && used.add(String(standIn)),
    standIn
  )
  const mask = createWalk(
    names,
    (leaf, { place, isSecret }) => {
      if (typeof leaf === 'number') return numbers.has(leaf) ? note(numbers.get(leaf)!) : leaf
      const text = leaf.replace(SCHEME, '')
      const standIn = isSecret || carriers.has(place) ? standIns.of(text) : undefined
      if (standIn) return leaf.slice(0, -text.length) + note(standIn)
      if (words.has(leaf)) return leaf
      // A secret that is one of the program's words is masked only where its name gives it away.
      const masked = (wordSecrets.size ? secretsIn(leaf, hasSecretName) : [])
        .filter((secret) => wordSecrets.has(secret))
        .reduce(
          (all, secret) =>
            all.replace(
              new RegExp(`(?<=[=:"' ])${secret}(?![\\w=:])`, 'g'),
              note(standIns.of(secret)!),
            ),
          standIns.within(leaf, MIN_INSIDE, note),
        )
      if (!numbers.size) return masked
      return masked.replace(jsonIn(leaf) ? NUMBER_IN_JSON : LONG_NUMBER, (number) =>
        numbers.has(+number) ? String(note(numbers.get(+number)!)) : number,
      )
    },
    (key) => (words.has(key) || key[0] === '$' ? key : standIns.within(key, MIN_INSIDE, note)),
  )
  return { values: given.map(mask), standIns: [...used] }
}

/** Whether a tool masks what it shows, and not only what it exports. */
export const masksShown = (secrets: Secrets | undefined): boolean => !!secrets && secrets.length > 0
