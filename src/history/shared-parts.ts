// An encoder gives one piece of JSON for one object, but its text would repeat it at each reference.
import { isJsonObject, type Json, type JsonObject, tagOf } from './value-json'

/** Text may be this many times the size of its data, plus the allowance, before parts are shared. */
const MAX_GROWTH = 8
const ALLOWANCE = 1000

const mapMembers = (node: readonly Json[] | JsonObject, map: (member: Json) => Json): Json =>
  Array.isArray(node)
    ? node.map((member) => map(member))
    : Object.fromEntries(Object.entries(node).map(([key, member]) => [key, map(member)]))

/**
 * Where repeats would swamp the text, moves each object that is reached twice to `shared`, and
 * leaves `{ $ref: index }` in its places. A shared part refers only to earlier ones.
 */
export function shareRepeats(root: Json): { root: Json; shared: Json[] } {
  const sizes = new Map<Json, number>()
  const repeated = new Set<Json>()
  let distinct = 0
  const sizeOf = (json: Json): number => {
    distinct++
    if (typeof json !== 'object' || !json) return 1
    if (sizes.has(json)) repeated.add(json)
    else
      sizes.set(
        json,
        Object.values(json).reduce((sum: number, member) => sum + sizeOf(member), 1),
      )
    return sizes.get(json)!
  }
  const shared: Json[] = []
  if (sizeOf(root) <= distinct * MAX_GROWTH + ALLOWANCE) return { root, shared }

  const references = new Map<Json, Json>()
  const write = (json: Json): Json => {
    if (typeof json !== 'object' || !json) return json
    if (!repeated.has(json)) return mapMembers(json, write)
    if (!references.has(json))
      references.set(json, { $ref: shared.push(mapMembers(json, write)) - 1 })
    return references.get(json)!
  }
  return { root: write(root), shared }
}

/** Undoes `shareRepeats`. The parts stay shared in memory. */
export function resolveShared(root: Json, shared: Json): Json {
  if (!Array.isArray(shared)) throw new Error('"shared" is not a list')
  const parts: Json[] = []
  const read = (json: Json): Json => {
    if (typeof json !== 'object' || !json) return json
    if (tagOf(json) !== '$ref') return mapMembers(json, read)
    const index = (json as JsonObject).$ref
    if (typeof index === 'number' && index in parts) return parts[index]
    throw new Error('a "$ref" names no earlier part of "shared"')
  }
  for (const part of shared) parts.push(read(part))
  return read(root)
}

/** For a value that travels alone, as to Redux DevTools. */
export function pack(json: Json): Json {
  const { root, shared } = shareRepeats(json)
  return shared.length ? { $shared: { root, shared } } : json
}

export function unpack(json: Json): Json {
  const content = tagOf(json) === '$shared' && (json as JsonObject).$shared
  return isJsonObject(content) ? resolveShared(content.root, content.shared) : json
}
