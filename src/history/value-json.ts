export type Json = null | boolean | number | string | readonly Json[] | JsonObject
export interface JsonObject {
  readonly [key: string]: Json
}

export const isJsonObject = (json: unknown): json is JsonObject =>
  typeof json === 'object' && json !== null && !Array.isArray(json)

/** Stands for a value that JSON cannot hold, such as a function or a DOM node. */
class Opaque {
  constructor(readonly description: string) {}
}

/** The tag of a value that is written as `{ $tag: content }`. A real `$key` is written `$$key`. */
export function tagOf(json: Json): string | undefined {
  const keys = isJsonObject(json) ? Object.keys(json) : []
  return keys.length === 1 && /^\$[^$]/.test(keys[0]) ? keys[0] : undefined
}

/**
 * Returns the function that writes any value as JSON data. It remembers the objects it has seen,
 * so what two states share is written once and stays shared.
 */
export function createEncoder(): (value: unknown) => Json {
  const seen = new WeakMap<object, Json>()

  const encodeFields = (value: object): JsonObject =>
    Object.fromEntries(
      Object.entries(value).map(([key, member]) => [
        key[0] === '$' ? `$${key}` : key,
        encode(member),
      ]),
    )

  const encodeObject = (value: object): Json => {
    if (Array.isArray(value)) return [...value].map(encode)
    if (value instanceof Opaque) return { $opaque: value.description }
    // This name, unlike instanceof, also holds for a value from another frame.
    const kind = Object.prototype.toString.call(value).slice(8, -1)
    if (kind === 'Date') return { $date: (value as Date).toJSON() }
    if (kind === 'Map') return { $map: Array.from(value as Map<unknown, unknown>, encode) }
    if (kind === 'Set') return { $set: Array.from(value as Set<unknown>, encode) }
    if (kind === 'Error' || value instanceof Error) {
      const { name, message } = value as Error
      return { $error: encodeFields({ ...value, name, message }) }
    }
    if ('toJSON' in value && typeof value.toJSON === 'function') return encode(value.toJSON())
    return kind === 'Object' ? encodeFields(value) : { $opaque: kind }
  }

  const encode = (value: unknown): Json => {
    switch (typeof value) {
      case 'undefined':
        return { $undefined: true }
      case 'bigint':
        return { $bigint: String(value) }
      case 'number':
        if (Object.is(value, -0)) return { $number: '-0' }
        return Number.isFinite(value) ? value : { $number: String(value) }
      case 'function':
      case 'symbol':
        return { $opaque: typeof value }
      case 'object': {
        if (value === null) return null
        let json = seen.get(value)
        if (json !== undefined) return json
        seen.set(value, { $opaque: 'cycle' })
        try {
          seen.set(value, (json = encodeObject(value)))
        } catch (error) {
          seen.delete(value)
          throw error
        }
        return json
      }
      default:
        return value as string | boolean
    }
  }

  return encode
}

/** The start of the text of some JSON, however large the whole would be. */
export function excerpt(json: Json): string {
  let left = 80
  return JSON.stringify(json, (_, member: Json) => (left-- > 0 ? member : undefined)).slice(0, 80)
}

type Decode = (json: Json) => unknown

const decodeFields = (json: JsonObject, decode: Decode): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(json).map(([key, member]) => [key.replace(/^\$\$/, '$$'), decode(member)]),
  )

function decodeError(json: JsonObject, decode: Decode): Error {
  const { name, message, ...fields } = decodeFields(json, decode)
  const error = Object.defineProperties(
    new Error(String(message)),
    Object.getOwnPropertyDescriptors(fields),
  )
  return Object.defineProperty(error, 'name', { value: name, writable: true, configurable: true })
}

/** Returns the function that reads what an encoder wrote. What is shared stays shared. */
export function createDecoder(): Decode {
  const done = new Map<Json, unknown>()
  const decode: Decode = (json) => {
    if (typeof json !== 'object' || !json) return json
    if (!done.has(json)) done.set(json, decodeObject(json, decode))
    return done.get(json)
  }
  return decode
}

/** The value that an encoder wrote. */
export const decode: Decode = (json) => createDecoder()(json)

function decodeObject(json: Json, decode: Decode): unknown {
  if (Array.isArray(json)) return json.map(decode)
  if (!isJsonObject(json)) return json
  const tag = tagOf(json)
  if (!tag) return decodeFields(json, decode)

  const content = json[tag]
  if (tag === '$undefined') return undefined
  if (tag === '$date' && content === null) return new Date(NaN)
  if (tag === '$error' && isJsonObject(content)) return decodeError(content, decode)
  if (typeof content === 'string') {
    if (
      tag === '$date' &&
      /^[+-]?\d+-\d\d-\d\dT.*Z$/.test(content) &&
      !isNaN(Date.parse(content))
    ) {
      return new Date(content)
    }
    if (tag === '$bigint' && /^-?\d+$/.test(content)) return BigInt(content)
    if (tag === '$number' && /^(NaN|-?Infinity|-0)$/.test(content)) return Number(content)
    if (tag === '$opaque') return new Opaque(content)
  }
  if (Array.isArray(content)) {
    if (tag === '$set') return new Set(content.map(decode))
    if (tag === '$map' && content.every((pair) => Array.isArray(pair) && pair.length === 2)) {
      return new Map(content.map(decode) as [unknown, unknown][])
    }
  }
  throw new Error(`${excerpt(json)} is not a value that Ulmus writes`)
}
