import { type HandOver, HAND_OVER_ID } from '../../effects/browser/resume'
import { isHttpError } from '../../effects/http/error'
import { createEncoder } from '../history/value-json'
import { isPlain } from '../program/same-value'
import { isNear } from './near-name'
import { findSecrets } from './secrets'

/** Objects that each hold the next one twice double the places at every level. */
const MAX_PLACES = 1_000_000

/** A name may be of a field that this state lacks, so only one that nearly fits is a mistake. */
function checkNames(names: readonly string[], fields: ReadonlySet<unknown>): void {
  for (const name of names.filter((name) => !fields.has(name) && name.length > 3)) {
    const near = [...fields].find(
      (field) => typeof field === 'string' && !names.includes(field) && isNear(name, field),
    )
    if (near)
      console.warn(`Ulmus: private has "${name}", and the state has "${near}", which is sent.`)
  }
}

/** The script element that hands a state to the browser, less the fields with these names and the copies of their values. */
export function handOverScript(state: unknown, names: readonly string[]): string {
  const secrets = findSecrets(state, names)
  const removed: HandOver['removed'][number][] = []
  const held: number[] = []
  const firsts: number[] = []
  /** The copy of each object, the depth of its first place, and its share of `removed`. */
  const copies = new Map<object, { made: unknown; depth: number; from: number; to: number }>()
  const open = new Set<object>()
  const seen = new Set<unknown>()
  /** The place that is being copied. */
  const path: string[] = []

  const refuse = (what: string): never => {
    throw new TypeError(
      `The state has ${what} at "${path.join('.')}", which cannot be handed to the browser. Keep plain data there, or list the field in private.`,
    )
  }

  const at = (member: unknown, name: unknown): unknown => {
    path.push(typeof name === 'string' ? secrets.hide(name) : String(name))
    const made = copy(member)
    path.pop()
    return made
  }

  const copyMembers = (value: object): unknown => {
    if (Array.isArray(value)) return value.map(at)
    if (value instanceof Date) return value
    if (value instanceof Set) return new Set(Array.from(value, at))
    if (value instanceof Map) {
      const pairs = [...value].filter(([key]) => !names.includes(key))
      return new Map(pairs.map(([key, member], index) => [at(key, index), at(member, index)]))
    }
    if (!isPlain(value) && !(value instanceof Error)) refuse(`a ${value.constructor.name}`)
    const isFailure = value instanceof Error || isHttpError(value)
    // It has no prototype, so that a field named __proto__ is like any other.
    const fields = Object.create(null) as Record<string, unknown>
    for (const [name, member] of Object.entries(value)) {
      seen.add(name)
      // Browsers hide this header from scripts.
      if (name === 'set-cookie') continue
      // They were sent to the server, and tell of what is behind it.
      if (name === 'headers' && isFailure) fields[name] = {}
      else if (!names.includes(name)) fields[secrets.hide(name)] = at(member, name)
      else {
        firsts.push(removed.length)
        removed.push([...path, name])
        held.push(secrets.indexOf(member))
      }
    }
    // The stack tells of the server, and stays there.
    if (!(value instanceof Error)) return fields
    return Object.assign(new Error(secrets.hide(value.message)), { name: value.name }, fields)
  }

  const copy = (value: unknown): unknown => {
    if (typeof value === 'function' || typeof value === 'symbol') refuse(`a ${typeof value}`)
    if (typeof value === 'string') return secrets.hide(value)
    if (typeof value !== 'object' || !value) return value
    if (open.has(value)) refuse('a circular reference')
    const known = copies.get(value)
    if (known) {
      for (let index = known.from; index < known.to; index++) {
        if (removed.length > MAX_PLACES) refuse('too many places with a private field')
        const place = [...path, ...removed[index].slice(known.depth)]
        secrets.list[held[index]]?.paths.push(place)
        removed.push(place)
        held.push(held[index])
        firsts.push(firsts[index])
      }
      return known.made
    }
    const from = removed.length
    open.add(value)
    const made = copyMembers(value)
    open.delete(value)
    copies.set(value, { made, depth: path.length, from, to: removed.length })
    return made
  }

  const handOver: HandOver = {
    state: createEncoder()(copy(state)),
    removed,
    ...(firsts.some((first, index) => first !== index) && { firsts }),
    ...(secrets.list.length > 0 && { withheld: secrets.list, held }),
  }
  if (process.env.NODE_ENV !== 'production') checkNames(names, seen)
  const json = JSON.stringify(handOver).replaceAll('<', '\\u003C')
  return `<script type="application/json" id="${HAND_OVER_ID}">${json}</script>`
}
