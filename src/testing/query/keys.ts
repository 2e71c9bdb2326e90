const NAMED: Readonly<Record<string, number>> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Pause: 19,
  CapsLock: 20,
  Escape: 27,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
}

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

/** Every key of a US keyboard that has a `keyCode`. */
const allKeys = (): (readonly [key: string, keyCode: number])[] => [
  ...Object.entries(NAMED),
  ...Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index] as const),
  ...Array.from(
    ' 0123456789abcdefghijklmnopqrstuvwxyz',
    (key) => [key, key.toUpperCase().charCodeAt(0)] as const,
  ),
  ...Array.from(';=,-./`', (key, index) => [key, 186 + index] as const),
  ...Array.from("[\\]'", (key, index) => [key, 219 + index] as const),
]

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
