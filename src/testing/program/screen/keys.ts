/** A key press, as the fields of its events. */
export interface Stroke {
  readonly key: string
  readonly code: string
  readonly keyCode: number
  readonly altKey: boolean
  readonly ctrlKey: boolean
  readonly metaKey: boolean
  readonly shiftKey: boolean
}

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

/** Every key of a US keyboard that has a `keyCode`. */
export const allKeys = (): (readonly [key: string, keyCode: number])[] => [
  ...Object.entries(NAMED),
  ...Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index] as const),
  ...Array.from(
    ' 0123456789abcdefghijklmnopqrstuvwxyz',
    (key) => [key, key.toUpperCase().charCodeAt(0)] as const,
  ),
  ...Array.from(';=,-./`', (key, index) => [key, 186 + index] as const),
  ...Array.from("[\\]'", (key, index) => [key, 219 + index] as const),
]

/** Reads a key with its modifiers, such as `Enter`, `a` or `Control+Shift+Z`. */
export function strokeOf(text: string): Stroke {
  const held = text.split(/\+(?!$)/)
  const key = held.pop()!.replace(/^Space$/, ' ')
  const unknown = held.find((name) => !/^(Alt|Control|Meta|Shift)$/.test(name))
  if (unknown !== undefined)
    throw new TypeError(`"${unknown}" is no modifier. Use Alt, Control, Meta or Shift.`)
  const isCharacter = key.length === 1
  const upper = key.toUpperCase()
  const prefix = /\d/.test(key) ? 'Digit' : 'Key'
  return {
    key,
    code: key === ' ' ? 'Space' : isCharacter ? prefix + upper : key,
    keyCode: isCharacter ? upper.charCodeAt(0) : (NAMED[key] ?? 0),
    altKey: held.includes('Alt'),
    ctrlKey: held.includes('Control'),
    metaKey: held.includes('Meta'),
    shiftKey: held.includes('Shift'),
  }
}

export const isCommand = ({ altKey, ctrlKey, metaKey }: Stroke): boolean =>
  altKey || ctrlKey || metaKey
