import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'

const MODIFIERS = ['ctrl', 'alt', 'shift', 'meta']

function matcherOf(combination: string): (event: KeyboardEvent) => boolean {
  const mod = /Mac|iP/.test(navigator.platform) ? 'meta' : 'ctrl'
  // The last character is never a separator, so that "Mod++" is Mod and the plus key.
  const parts = combination.toLowerCase().split(/\+(?!$)/)
  const key = parts.pop()!.replace(/^space$/, ' ')
  const held = parts.map((name) => (name === 'mod' ? mod : name))
  if (!/^(.|[a-z\d]+)$/u.test(key) || held.some((name) => !MODIFIERS.includes(name))) {
    throw new TypeError(
      `"${combination}" is no key combination. Join Mod, Ctrl, Alt, Shift or Meta and one key with +, as in "Mod+K".`,
    )
  }
  // Which symbols and digits need Shift depends on the keyboard's layout.
  const anyShift = /^[^\p{L} ]$/u.test(key) && !held.includes('shift')

  return (event) => {
    // Autofill sends keydown events that have no key.
    const typed = event.key?.toLowerCase()
    const command = event.ctrlKey || event.metaKey || event.altKey
    // A Cyrillic layout, or Option on a Mac, types another character on the key marked K.
    const byPosition =
      !/^[ -~]$/.test(typed) &&
      (command || /^\p{L}$/u.test(typed)) &&
      /^(?:Key|Digit)(.)$/.exec(event.code)?.[1].toLowerCase()
    const shiftedDigit = held.includes('shift') && event.code === `Digit${key}`
    const down = [event.ctrlKey, event.altKey, event.shiftKey, event.metaKey]
    return (
      (typed === key || byPosition === key || shiftedDigit) &&
      MODIFIERS.every(
        (name, index) => down[index] === held.includes(name) || (name === 'shift' && anyShift),
      )
    )
  }
}

/** Whether the focused control needs this key itself. */
function isTaken(event: KeyboardEvent): boolean {
  if (event.isComposing) return true
  if (event.ctrlKey || event.metaKey || event.altKey || /^(Escape|F\d+)$/.test(event.key))
    return false
  const target = event.composedPath()[0] as Partial<HTMLElement>
  const pressed = ':is([type=checkbox], [type=button], [type=submit], [type=reset])'
  const activates = event.key === 'Enter' || event.key === ' '
  return !!(
    target.isContentEditable ||
    target.matches?.(`textarea, select, input:not(${pressed})`) ||
    (activates && target.matches?.('input, button, summary, a[href]'))
  )
}

function watchKey(dispatch: Dispatch<KeyboardEvent>, combination: string): () => void {
  const matches = matcherOf(combination)
  const listener = (event: KeyboardEvent): void => {
    if (!matches(event) || isTaken(event)) return
    event.preventDefault()
    dispatch(event)
  }
  document.addEventListener('keydown', listener)
  return () => document.removeEventListener('keydown', listener)
}

/**
 * A subscription to a key combination, such as `Escape`, `?` or `Mod+Shift+K`. `Mod` is Command on
 * Apple devices and Ctrl elsewhere. It prevents the key's default, and leaves typing alone.
 */
export const onKey = <Action extends AnyAction>(
  combination: string,
  toAction: (event: KeyboardEvent) => Action,
): Sub<Action, 'key'> =>
  Sub.map(toAction, Sub.from({ key: 'key', input: combination, start: watchKey }))
