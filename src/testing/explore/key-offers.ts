// Which keys a handler takes cannot be read from the page, so the usual ones are tried.
import { type Control, controlsOf, needsDom, placesOf } from '../program/screen/controls'
import { isField, typeOf } from '../program/screen/fields'
import { closest, describeTag, type Tag } from '../program/screen/tags'
import type { Simulation } from '../program/simulation'
import type { Offer } from './offers'
import { withinReach } from './page-offers'

const ARROWS = ['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown']

/** Enter and Escape are among the ordinary steps of a field. Most other keys edit its text. */
const IN_TEXT = ['ArrowUp', 'ArrowDown', 'Control+Enter']

const ELSEWHERE = [
  ...ARROWS,
  ...ARROWS.map((key) => `Shift+${key}`),
  ...ARROWS.map((key) => `Alt+${key}`),
  ...['Enter', 'Space', 'Escape', 'Home', 'End', 'Delete'],
]

const hearsKeys = ({ attrs: { onkeydown, onkeyup } }: Tag): boolean =>
  !!(onkeydown ?? onkeyup) && !needsDom(onkeydown ?? onkeyup)

function keysFor({ tag }: Control): readonly string[] {
  const { name, attrs } = tag
  if (isField(tag)) return /^(text|search|textarea)$/.test(typeOf(tag)) ? IN_TEXT : []
  const takesFocus =
    name === 'button' || (name === 'a' && attrs.href != null) || attrs.tabindex != null
  return takesFocus && !attrs.popovertarget ? ELSEWHERE : []
}

/** Each key, in each sort of control whose keys are heard. */
export function keyOffers({ screen }: Simulation): Offer[] {
  const drawing = screen!.drawing()
  if (!drawing.tags.some(hearsKeys)) return []
  const offers = new Map<string, Offer>()
  for (const control of withinReach([...controlsOf(drawing), ...placesOf(drawing)], drawing)) {
    const { kind, role, name, index, tag } = control
    if (kind === 'form' || !closest(tag, hearsKeys)) continue
    for (const text of keysFor(control)) {
      const sort = `press ${text} ${role} ${describeTag(tag)}`
      const offer = offers.get(sort) ?? { sort, moves: [] }
      offers.set(sort, offer)
      offer.moves.push({ type: 'press', on: { kind: 'any', name, index }, text })
    }
  }
  return [...offers.values()]
}
