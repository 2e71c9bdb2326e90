// Which keys a handler takes cannot be read from the page, so the usual ones are tried.
import { type Control, controlsOf, needsDom, placesOf } from '../../program/screen/controls'
import { isField, typeOf } from '../../program/screen/fields'
import { closest, describeTag, type Tag } from '../../program/screen/tags'
import type { Tab } from '../../program/state'
import type { Candidate } from './candidate'
import { withinReach } from './on-page'

const ARROWS = ['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown']

/** Enter and Escape are among the ordinary steps of a field. Most other keys edit its text. */
const IN_TEXT = ['ArrowUp', 'ArrowDown', 'Control+Enter']

const ELSEWHERE = [
  ...ARROWS,
  ...ARROWS.map((key) => `Shift+${key}`),
  ...ARROWS.map((key) => `Alt+${key}`),
  ...['Enter', 'Space', 'Escape', 'Home', 'End', 'Delete'],
]

const handlesKeys = ({ attrs: { onkeydown, onkeyup } }: Tag): boolean =>
  !!(onkeydown ?? onkeyup) && !needsDom(onkeydown ?? onkeyup)

/** The keys of a library's widget do what its clicks do, and trying them all would crowd out the app's. */
const isLibraryWidget = ({ attrs }: Tag): boolean =>
  /^(menu|menuitem\w*|listbox|option|combobox|tab|tablist|radiogroup)$/.test(`${attrs.role}`) ||
  !!attrs['aria-haspopup']

function keysFor({ tag }: Control): readonly string[] {
  const { name, attrs } = tag
  if (isField(tag)) return /^(text|search|textarea)$/.test(typeOf(tag)) ? IN_TEXT : []
  const takesFocus =
    name === 'button' || (name === 'a' && attrs.href != null) || attrs.tabindex != null
  return takesFocus && !attrs.popovertarget ? ELSEWHERE : []
}

/** Each key, for each category of control that has a key handler on it or above it. */
export function keyCandidates({ driver, simulation }: Tab): Candidate[] {
  const snapshot = driver!.snapshot()
  const isTried = (tag: Tag): boolean =>
    handlesKeys(tag) && !(simulation.subject.screen && isLibraryWidget(tag))
  if (!snapshot.tags.some(isTried)) return []
  const candidates = new Map<string, Candidate>()
  for (const control of withinReach([...controlsOf(snapshot), ...placesOf(snapshot)], snapshot)) {
    const { kind, role, name, index, tag } = control
    if (kind === 'form' || !closest(tag, isTried)) continue
    for (const text of keysFor(control)) {
      const category = `press ${text} ${role} ${describeTag(tag)}`
      const candidate = candidates.get(category) ?? { category, moves: [] }
      candidates.set(category, candidate)
      candidate.moves.push({ type: 'press', on: { kind: 'any', name, index }, text })
    }
  }
  return [...candidates.values()]
}
