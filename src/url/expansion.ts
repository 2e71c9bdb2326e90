/** How many times larger than the data its text may be, once it is past a format's allowance. */
const MAX_GROWTH = 20

/**
 * JSON, a query and a key spell out an object each time it is reached. This refuses, in one pass, a
 * value that would never end or would multiply past `allowance` values. `subject` starts the message.
 */
export function checkExpansion(root: unknown, subject: string, allowance: number): void {
  const sizes = new Map<object, number>()
  const path: string[] = []
  let distinct = 0
  let heaviest = { size: 0, field: '' }

  const sizeOf = (value: unknown): number => {
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) return 1
    let size = sizes.get(value)
    if (size === 0) {
      throw new TypeError(`${subject} is circular at "${path.join('.')}". Refer to it by an id.`)
    }
    if (size) {
      if (size > heaviest.size) heaviest = { size, field: path.join('.') }
      return size
    }
    // Such an object decides for itself what is written.
    if (typeof (value as Date).toJSON === 'function') return 1
    sizes.set(value, 0)
    size = 1
    const members = value instanceof Map || value instanceof Set ? [...value] : value
    for (const [key, member] of Object.entries(members)) {
      distinct++
      path.push(key)
      size += sizeOf(member)
      path.pop()
    }
    sizes.set(value, size)
    return size
  }

  if (sizeOf(root) <= Math.max(allowance, distinct * MAX_GROWTH)) return
  throw new TypeError(
    `${subject} repeats shared objects, such as "${heaviest.field}", too often to be written out. Keep each once, and refer to it by an id.`,
  )
}
