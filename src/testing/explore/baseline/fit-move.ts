// Fits a recorded move to today's page, so that its story can go on past a new name or a new field.
import type { Move } from '../../program/moves'
import { type Address, findControl } from '../../program/screen/address'
import { type Control, controlsOf, placesOf } from '../../program/screen/controls'
import { formOf } from '../../program/screen/fields'
import { closest, type Snapshot } from '../../program/screen/tags'
import { textsFor } from '../moves/on-page'
import { outlineOf } from '../observe/outline'
import type { SearchConfig } from '../options'
import { changedLines, wordsOf } from './diff'
import type { Seen } from './recording'

/** The page on which a move is to be made, as it was recorded and as it is. */
export interface Pages {
  readonly recorded: Seen
  readonly now: Seen
  readonly snapshot: Snapshot
}

/** A line's own text, without the description that follows it in brackets. */
const ownText = (line: string): string => line.replace(/ \[.*$/, '')

/** A name may be joined from several lines, with or without spaces, so words are looked for one by one. */
const isPartOf = (text: string, name: string): boolean =>
  wordsOf(text).every((word) => name.includes(word))

const isAbout = (line: string, name: string): boolean =>
  line.includes(name) || isPartOf(ownText(line), name)

/** Whether the line is within the control, or gives it its name from outside, as a label does. */
function shows({ name, tag }: Control, line: string, snapshot: Snapshot): boolean {
  const isInside = outlineOf(snapshot).some(
    (one) => line.startsWith(one.text) && closest(one.tag, (at) => at === tag),
  )
  return (isInside && isPartOf(ownText(line), name)) || (!!name && line.includes(name))
}

/** The controls that have taken the place of the lines which had this name, the likeliest first. */
function successors({ recorded, now, snapshot }: Pages, address: Address): Control[] {
  const { kind, role, name } = address
  const all = [...controlsOf(snapshot), ...(kind === 'any' ? placesOf(snapshot) : [])]
  const ofKind = all.filter((one) => kind === 'any' || one.kind === kind)
  const replacements = changedLines(recorded, now).flatMap(({ from, to }) =>
    from !== undefined && to !== undefined && isAbout(recorded[from], name)
      ? [[recorded[from], now[to]]]
      : [],
  )
  const scoreOf = (control: Control): number => {
    const lines = replacements.filter(([, line]) => shows(control, line, snapshot))
    if (!lines.length) return 0
    const isExact = lines.some(([old, line]) => old.replace(name, () => control.name) === line)
    const shared = wordsOf(control.name).filter((word) => wordsOf(name).includes(word))
    return 1 + +(control.role === role) + shared.length + (isExact ? 100 : 0)
  }
  const scored = ofKind.map((control) => ({ control, score: scoreOf(control) }))
  const found = scored.filter(({ score }) => score).sort((a, b) => b.score - a.score)
  // A form's own label is in no line.
  if (!found.length && kind === 'form' && ofKind.length === 1) return ofKind
  return found.map(({ control }) => control)
}

function follow(pages: Pages, address: Address): Address {
  if (findControl(pages.snapshot, address)) return address
  const [control] = successors(pages, address)
  if (!control) return address
  const renamed = { ...address, name: control.name, ...(address.role && { role: control.role }) }
  return findControl(pages.snapshot, renamed) ? renamed : { ...renamed, index: control.index }
}

/** A text for each empty field that the form has gained, since it may be required. */
function newFields(config: SearchConfig, pages: Pages, form: Address): [string, string][] {
  const { recorded, now, snapshot } = pages
  const added = changedLines(recorded, now).flatMap(({ from, to }) =>
    from === undefined ? now[to!] : [],
  )
  const formTag = findControl(snapshot, form)?.tag
  return controlsOf(snapshot).flatMap((field): [string, string][] => {
    const isNew = added.some((line) => line.includes(`[field ${field.name} = ""]`))
    if (!isNew || field.kind !== 'field' || formOf(field.tag, snapshot) !== formTag) return []
    const [text] = textsFor(config, snapshot, field, 1)
    return text === undefined ? [] : [[field.name, text]]
  })
}

/** The same move, with the present name of each control that it uses, and a text for each new field. */
export function fitMove(config: SearchConfig, move: Move, pages: Pages): Move {
  if (!('on' in move) || !move.on) return move
  const on = follow(pages, move.on)
  if (move.type === 'drag') return { ...move, on, to: follow(pages, move.to) }
  if (move.type !== 'submit') return { ...move, on }
  const texts = Object.entries(move.texts).flatMap(([name, text]) => {
    const field = follow(pages, { kind: 'field', name, index: 0 })
    // A field that was not on the recorded page either appears when the ones before it are filled.
    const isRemoved =
      !findControl(pages.snapshot, field) &&
      pages.recorded.some((line) => line.includes(`[field ${name} =`)) &&
      !pages.now.some((line) => line.includes(`[field ${name} =`))
    return isRemoved ? [] : [[field.name, text]]
  })
  return { ...move, on, texts: Object.fromEntries([...texts, ...newFields(config, pages, on)]) }
}
