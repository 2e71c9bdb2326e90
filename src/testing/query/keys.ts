import { allKeys } from '../program/screen/keys'

const SHORT_NAMES: Readonly<Record<string, string>> = {
  return: 'enter',
  ctrl: 'control',
  esc: 'escape',
  space: ' ',
  left: 'arrowleft',
  up: 'arrowup',
  right: 'arrowright',
  down: 'arrowdown',
  del: 'delete',
  command: 'meta',
}

/** The fields of a keyboard event, from a key's name, its character or its `keyCode`. */
export function keyFields(given: string | number): { key: string; keyCode: number; which: number } {
  const isCharacter = typeof given === 'string' && [...given].length === 1
  const lower = String(given).toLowerCase()
  const name = isCharacter ? lower : (SHORT_NAMES[lower] ?? lower.replaceAll(' ', ''))
  const [key, keyCode] =
    allKeys().find(([key, code]) =>
      typeof given === 'number' ? code === given : key.toLowerCase() === name,
    ) ?? []

  if (typeof given === 'number') return { key: key ?? 'Unidentified', keyCode: given, which: given }
  if (!key && !isCharacter) {
    throw new Error(
      `"${given}" is not a key. Give one character, a keyCode, or a name such as "Enter".`,
    )
  }
  return { key: isCharacter ? given : key!, keyCode: keyCode ?? 0, which: keyCode ?? 0 }
}
