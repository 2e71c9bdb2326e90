/** What the password controls of a page have held. */
export interface Passwords {
  /** The texts of each control, oldest first. */
  readonly texts: Map<unknown, Set<string>>
  /** The controls' names, which a form gives to its fields. */
  readonly names: Set<string>
}

/** What an `input` says of itself. */
export interface Field {
  readonly type?: unknown
  readonly autocomplete?: unknown
  readonly name?: unknown
  readonly id?: unknown
  readonly value?: unknown
}

export const noPasswords = (): Passwords => ({ texts: new Map(), names: new Set() })

/**
 * Notes the text of a field that is a password control, or was one before "show password" made it
 * plain text, and says whether it is. It is known again by its name or id, or else by `identity`.
 */
export function notePassword(
  { texts, names }: Passwords,
  field: Field,
  identity: unknown,
  type = field.type,
): boolean {
  const { autocomplete, name, id, value } = field
  const key = name || id || identity
  if (type === 'password' || /\b(current|new)-password\b/.test(`${autocomplete}`)) {
    if (!texts.has(key)) texts.set(key, new Set())
    if (name) names.add(`${name}`)
  }
  if (value) texts.get(key)?.add(`${value}`)
  return texts.has(key)
}
