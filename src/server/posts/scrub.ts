// Takes out of a state what a post has brought and a page must not send back: passwords and files.
import { isPlain } from '../../program/same-value'

/** A password's field, with the text that was posted and the value that was read from it. */
export interface Password {
  readonly path: string
  readonly text: string
  readonly value: unknown
}

const lastName = (path: string): string => path.slice(path.lastIndexOf('.') + 1)

/**
 * A password is emptied wherever a member of its field's name holds it: in the form, and in a failed
 * write's input. Another text that happens to be the same stays.
 */
export function scrub<State>(
  state: State,
  passwords: readonly Password[],
  files: ReadonlySet<unknown>,
): State {
  if (!passwords.length && !files.size) return state
  const isPassword = (name: string, held: unknown): boolean =>
    passwords.some(
      ({ path, text, value }) =>
        lastName(path) === lastName(name) && [text, text.trim(), value].includes(held),
    )
  const copies = new Map<unknown, unknown>()

  function copy(value: unknown): unknown {
    if (files.has(value)) return null
    if (!isPlain(value)) return value
    if (copies.has(value)) return copies.get(value)
    // A circular state ends here, and the hand-over refuses it.
    copies.set(value, value)
    const before = Object.entries(value)
    const after = before.flatMap(([name, member]): [string, unknown][] => {
      // The form notes the text of a control beside its value where they differ, as for 0042.
      if (isPlain(member) && member.text && isPassword(name, member.text)) return []
      if (files.has(member) && Array.isArray(value)) return []
      if (member && isPassword(name, member))
        return [[name, typeof member === 'string' ? '' : null]]
      return [[name, copy(member)]]
    })
    const isSame =
      after.length === before.length && after.every(([, one], at) => Object.is(one, before[at][1]))
    if (isSame) return value
    const made = Array.isArray(value) ? after.map(([, one]) => one) : Object.fromEntries(after)
    copies.set(value, made)
    return made
  }
  return copy(state) as State
}
