import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'

const MODIFIERS = ['ctrl', 'alt', 'shift', 'meta']

const isApple = (): boolean => /Mac|iP/.test(navigator.platform)

/** Whether AltGr, or Option on a Mac, has served to type a character. */
const isThirdLevel = (event: KeyboardEvent): boolean =>
  isApple()
    ? event.altKey && !event.ctrlKey && /^[^a-z\d\s]$/iu.test(event.key)
    : !!event.getModifierState?.('AltGraph') && /^\S$/u.test(event.key)

type Held = readonly [ctrl: boolean, alt: boolean, shift: boolean, meta: boolean]

/** The ways to read an event's modifiers. Windows may report AltGr as Ctrl and Alt. */
function readingsOf(event: KeyboardEvent): Held[] {
  const { ctrlKey, altKey, shiftKey, metaKey } = event
  const reported: Held = [ctrlKey, altKey, shiftKey, metaKey]
  if (!isThirdLevel(event)) return [reported]
  const typing: Held = [ctrlKey && !altKey, false, shiftKey, metaKey]
  // Option is also the Alt of a Mac's shortcuts.
  return isApple() ? [typing, reported] : [typing]
}

function matcherOf(combination: string): (event: KeyboardEvent, down: Held) => boolean {
  const mod = isApple() ? 'meta' : 'ctrl'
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

  return (event, down) => {
    // Autofill sends keydown events that have no key.
    const typed = event.key?.toLowerCase()
    const [ctrl, alt, , meta] = down
    const command = ctrl || alt || meta
    // A Cyrillic layout, or Option on a Mac, types another character on the key marked K.
    const byPosition =
      !/^[ -~]$/.test(typed) &&
      (command || (/^\p{L}$/u.test(typed) && !isThirdLevel(event))) &&
      /^(?:Key|Digit)(.)$/.exec(event.code)?.[1].toLowerCase()
    const shiftedDigit = held.includes('shift') && event.code === `Digit${key}`
    return (
      (typed === key || byPosition === key || shiftedDigit) &&
      MODIFIERS.every(
        (name, index) => down[index] === held.includes(name) || (name === 'shift' && anyShift),
      )
    )
  }
}

/** Whether the focused control needs this key itself. */
function isTaken(event: KeyboardEvent, [ctrl, alt, , meta]: Held): boolean {
  // Safari ends a composition before the keydown that ends it, which then has only this code.
  if (event.isComposing || event.keyCode === 229) return true
  if (ctrl || alt || meta || /^(Escape|F\d+)$/.test(event.key)) return false
  const target = event.composedPath()[0] as Partial<HTMLElement>
  const pressed = ':is([type=checkbox], [type=button], [type=submit], [type=reset])'
  const activates = event.key === 'Enter' || event.key === ' '
  return !!(
    target.isContentEditable ||
    target.matches?.(`textarea, select, input:not(${pressed})`) ||
    (activates && target.matches?.('input, button, summary, a[href]'))
  )
}

export function watchKey(dispatch: Dispatch<KeyboardEvent>, combination: string): () => void {
  const matches = matcherOf(combination)
  const listener = (event: KeyboardEvent): void => {
    if (!readingsOf(event).some((down) => matches(event, down) && !isTaken(event, down))) return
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
