import { createWalk, type Leaf, type Spot } from './places'
import { createStandIns, MIN_INSIDE } from './stand-ins'
import { isJsonObject, type Json, type JsonObject } from './value-json'

/** Names of fields that are secret beside the usual ones, or `false` to mask nothing. */
export type Secrets = readonly (string | RegExp)[] | false

const USUAL = /pass(word|wd|phrase|code)|token|secret|authorization|api[-_]?key|private[-_]?key/i
/** A number under such a name, or below 100, is a count or a time, with which `update` reckons. */
const QUANTITY = /tokens|count|length|expir|ttl|(issued|created|updated)_?at/i
const SCHEME = /^(Bearer|Basic|Token) (?=.)/i
/** A shorter text is masked only in the fields that secrets pass through. */
const MIN_WHOLE = 3
/** A text of this length is no word that a half-typed secret spells by chance. */
const UNMISTAKABLE = 10
/** A field is taken to repeat a secret once this many of its keystrokes have followed that. */
const TYPED_ALONG = 6

/**
 * Masks a series of encoded values, given in the order they arose. A text that ever stands under a
 * secret name is replaced there and wherever else it appears. What was typed on the way to it is
 * replaced in every field that the whole passes through, and is left alone where it is ordinary text.
 */
export function maskSecrets(
  values: readonly Json[],
  secrets: Secrets = [],
): { values: readonly Json[]; standIns: string[] } {
  if (!secrets) return { values, standIns: [] }
  // The program's own words stay, or it would not know its actions.
  const words = new Set<Leaf>()
  const formFields = new Set<string>()
  const isSecretName = (name: string): boolean =>
    USUAL.test(name) ||
    formFields.has(name) ||
    secrets.some((given) =>
      typeof given === 'string'
        ? given.toLowerCase() === name.toLowerCase()
        : name.search(given) >= 0,
    )
  const names = { isSecret: isSecretName, isWord: (text: string) => words.has(text) }
  const visit = (
    onLeaf: (leaf: Leaf, spot: Spot) => void,
    onKey?: (key: string, owner: JsonObject) => void,
  ): void =>
    values.forEach(
      createWalk(
        names,
        (leaf, spot) => (onLeaf(leaf, spot), leaf),
        (key, owner) => (onKey?.(key, owner), key),
      ),
    )

  visit(
    (leaf, { place }) => void (place === 'type' && words.add(leaf)),
    (key, owner) => {
      if (/^[a-z]{1,20}$/i.test(key)) words.add(key)
      // This is how `ulmus/form` tells of a password control.
      const paths =
        key === 'secrets'
          ? owner.secrets
          : key === 'secret' && owner.type === 'changed' && owner.values
      if (isJsonObject(paths) && 'values' in owner) for (const path in paths) formFields.add(path)
    },
  )

  const standIns = createStandIns()
  const wholes = new Set<Leaf>()
  const settle = (text: string): void => {
    if (text.length < MIN_WHOLE || wholes.has(text)) return
    wholes.add(text)
    const query = new URLSearchParams({ _: text }).toString().slice(2)
    const escaped = encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(text)))
    for (const form of [text, JSON.stringify(text).slice(1, -1), query, escaped])
      standIns.add(form, !words.has(text))
  }
  const latest = new Map<string, string>()
  const numbers = new Map<number, number>()
  visit((leaf, { place, isSecret }) => {
    if (!isSecret) return
    if (typeof leaf === 'number') {
      if (QUANTITY.test(place)) return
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
  if (!numbers.size && !latest.size) return { values, standIns: [] }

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
      return words.has(leaf) ? leaf : standIns.within(leaf, MIN_INSIDE, note)
    },
    (key) => (words.has(key) || key[0] === '$' ? key : standIns.within(key, MIN_INSIDE, note)),
  )
  return { values: values.map(mask), standIns: [...used] }
}

/** Whether a tool masks what it shows, and not only what it exports. */
export const masksShown = (secrets: Secrets | undefined): boolean => !!secrets && secrets.length > 0
