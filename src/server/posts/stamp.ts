// The hidden field by which a post says which form it is, and what that form showed. It comes back
// from the client, so it can do nothing that a user could not do by typing.

export const STAMP = 'ulmus-form'

/** Stands for the digest of a password or a file. */
export const SECRET = '-'

/** For each control's name, a digest of what it showed before the user's edits, or '' if an edit revealed it. */
export type Shown = readonly (readonly [name: string, digest: string])[]

/** What was posted from one step of a form in steps. */
export interface Carried {
  readonly shown: Shown
  readonly texts: readonly (readonly [name: string, ...texts: string[]])[]
}

export interface Stamp {
  /** Differs for each page that is sent, so a double post can be told from a second one. */
  readonly token: string
  /** The form's id, and which of the elements that draw it this is. */
  readonly id: string
  readonly copy: number
  readonly shown: Shown
  readonly step: number
  readonly carried: readonly Carried[]
}

const isTable = (rows: unknown): boolean =>
  Array.isArray(rows) &&
  rows.every((row) => Array.isArray(row) && row.every((cell) => typeof cell === 'string'))

export function readStamp(text: unknown): Stamp | undefined {
  try {
    const stamp = JSON.parse(text as string) as Stamp
    const { token, id, copy, shown, step, carried } = stamp
    const isSound =
      [token, id].every((one) => typeof one === 'string') &&
      [copy, step].every((count) => Number.isInteger(count) && count >= 0) &&
      step <= carried.length &&
      isTable(shown) &&
      carried.every((one) => isTable(one.shown) && isTable(one.texts))
    return isSound ? stamp : undefined
  } catch {
    // It is not JSON, or not an object with these members.
  }
}

/** FNV-1a. It only tells whether a control was edited, and hides nothing. */
export function digestOf(texts: readonly unknown[]): string {
  const text = JSON.stringify(texts.map(String).sort())
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return (hash >>> 0).toString(36)
}
