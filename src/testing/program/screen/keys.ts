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

const KEY_CODES: Readonly<Record<string, number>> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Escape: 27,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Delete: 46,
}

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
    keyCode: isCharacter ? upper.charCodeAt(0) : (KEY_CODES[key] ?? 0),
    altKey: held.includes('Alt'),
    ctrlKey: held.includes('Control'),
    metaKey: held.includes('Meta'),
    shiftKey: held.includes('Shift'),
  }
}

export const isCommand = ({ altKey, ctrlKey, metaKey }: Stroke): boolean =>
  altKey || ctrlKey || metaKey
