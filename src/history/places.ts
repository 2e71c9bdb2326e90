import { isJsonObject, type Json, type JsonObject, tagOf } from './value-json'

/** These say what the value beside them is, as in `{ key: 'jwtToken', text }`. */
const LABELS = ['type', 'key', 'name', 'field', 'path']
const LABELLED = /^(value|text)$/

/** How the names in a history are judged. */
export interface Names {
  readonly isSecret: (name: string) => boolean
  /** Whether the program uses this text as the name of a field or an action. */
  readonly isWord: (text: string) => boolean
}

export interface Spot {
  /** The field's name, with its labels. */
  readonly place: string
  readonly isSecret: boolean
}
export type Leaf = string | number

/** Maps the texts, numbers and keys of encoded values. What is shared is done once, and stays shared. */
export function createWalk(
  { isSecret: isSecretName, isWord }: Names,
  mapLeaf: (leaf: Leaf, spot: Spot) => Leaf,
  mapKey: (key: string, owner: JsonObject, isInSecret: boolean) => string,
): (json: Json) => Json {
  const done = new Map<string, Map<Json, Json>>()

  const walkFields = (json: JsonObject, within: boolean): Json => {
    // In an action, any field may name another, as in `{ type: 'set', into: 'email', text }`.
    const labels = Object.entries(json).filter(
      ([key, text]) =>
        typeof text === 'string' &&
        (LABELS.includes(key) || ('type' in json && !LABELLED.test(key) && isWord(text))),
    ) as [string, string][]
    const isLabelled = labels.some(([key, text]) => key !== 'type' && isSecretName(text))
    const context = labels.map(([, text]) => text).join()
    const fields = Object.entries(json).map(([key, member]): [string, Json] => {
      const name = mapKey(key, json, within)
      const isSecret =
        key !== 'type' && (within || isSecretName(key) || (isLabelled && LABELLED.test(key)))
      return [
        name,
        walk(member, { place: LABELS.includes(key) ? key : `${key} ${context}`, isSecret }),
      ]
    })
    return fields.every(([key, member]) => json[key] === member) ? json : Object.fromEntries(fields)
  }

  const walkList = (list: readonly Json[], spot: Spot): Json => {
    // An entry of a Map or of headers, or an action such as ['typed', text].
    const label = list.length === 2 && typeof list[0] === 'string' ? list[0] : undefined
    const members = list.map((member, index) =>
      walk(
        member,
        index && label ? { place: label, isSecret: spot.isSecret || isSecretName(label) } : spot,
      ),
    )
    return members.every((member, index) => member === list[index]) ? list : members
  }

  const walk = (json: Json, spot: Spot): Json => {
    if (typeof json === 'string' || typeof json === 'number') return mapLeaf(json, spot)
    if (typeof json !== 'object' || !json) return json
    const tag = tagOf(json)
    if (tag && typeof (json as JsonObject)[tag] !== 'object') return json
    const context = String(spot.isSecret)
    const results = done.get(context) ?? done.set(context, new Map()).get(context)!
    if (!results.has(json)) {
      results.set(json, isJsonObject(json) ? walkFields(json, spot.isSecret) : walkList(json, spot))
    }
    return results.get(json)!
  }

  return (json) => walk(json, { place: '', isSecret: false })
}
