// What becomes of a value that is stored, and read back.
import { isPlain } from '../../part'

/** The classes that structured cloning keeps, besides typed arrays. A subclass comes back as its base. */
const KEPT = [
  'Date',
  'RegExp',
  'ArrayBuffer',
  'Blob',
  'File',
  'ImageData',
  'CryptoKey',
  'Map',
  'Set',
]

const isOfClass = (value: object, name: string): boolean => {
  const { constructor } = Object.getPrototypeOf(value) as object
  return constructor.name === name && Object.prototype.toString.call(value) === `[object ${name}]`
}

const isKeptClass = (value: object): boolean =>
  ArrayBuffer.isView(value)
    ? isOfClass(value, (value as Uint8Array)[Symbol.toStringTag])
    : KEPT.some((name) => isOfClass(value, name))

/** Every object and function in a value. It does not look inside the instances of an app's classes. */
function objectsIn(value: unknown): Set<object> {
  const objects = new Set<object>(Object(value) === value ? [value as object] : [])
  // A set's iterator also visits what is added meanwhile.
  for (const one of objects) {
    const members =
      one instanceof Map || one instanceof Set
        ? [...one.keys(), ...one.values()]
        : isPlain(one)
          ? Object.values(one)
          : []
    for (const member of members) if (Object(member) === member) objects.add(member as object)
  }
  return objects
}

/** Names the first thing in a value that would not come back the same, if there is one. */
export function findUnstorable(value: unknown): string | undefined {
  for (const one of objectsIn(value)) {
    if (typeof one === 'function') return 'a function'
    if (!isPlain(one) && !isKeptClass(one)) return `an instance of ${one.constructor?.name}`
  }
}

async function copyOf(blob: Blob): Promise<Blob> {
  // Through a stream, a large file need not fit in memory.
  const bytes = await new Response(blob.stream()).blob()
  const { type, name, lastModified } = blob as File
  return blob instanceof File
    ? new File([bytes], name, { type, lastModified })
    : new Blob([bytes], { type })
}

/**
 * A picked `File` only points at the disk, where it may be changed or deleted. This gives the input
 * with copies of its files, or nothing if it has none.
 */
export function withOwnFiles(input: unknown): Promise<unknown> | undefined {
  if (![...objectsIn(input)].some((one) => one instanceof Blob) || findUnstorable(input)) return
  const root = structuredClone({ input })
  const copies = [...objectsIn(root)].filter(isPlain).flatMap((holder) =>
    Object.entries(holder).map(async ([name, member]) => {
      if (member instanceof Blob) holder[name] = await copyOf(member)
    }),
  )
  return Promise.all(copies).then(() => root.input)
}

/** `structuredClone`, for a test's stand-ins. That of Node 20 makes a nameless Blob of a File. */
export function cloneOf<Value>(value: Value): Value {
  const seen = new Set<unknown>()
  function withFiles(original: unknown, clone: unknown): unknown {
    if (original instanceof Blob) return original
    if (!isPlain(clone) || seen.has(clone)) return clone
    seen.add(clone)
    for (const name of Object.keys(clone))
      clone[name] = withFiles(Object(original)[name], clone[name])
    return clone
  }
  return withFiles(value, structuredClone(value)) as Value
}
