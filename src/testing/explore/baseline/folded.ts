// Release 0.3 let a story use a control inside a closed `details` or popover, and its baselines have
// such steps. They are replayed with the click that opens it.
import type { Move } from '../../program/moves'
import { findControl } from '../../program/screen/address'
import { controlsOf, foldedControlsOf } from '../../program/screen/controls'
import { isFolded, isSummary } from '../../program/screen/reach'
import { isInside, popoverOf, type Snapshot, type Tag } from '../../program/screen/tags'

function opens(opener: Tag, folded: Tag): boolean {
  if (popoverOf(folded)) return !!folded.attrs.id && opener.attrs.popovertarget === folded.attrs.id
  return folded.parent === (isSummary(opener) ? opener.parent : opener)
}

/** The click that brings the control of this move nearer to view, if that is folded away. */
export function openingMove(move: Move, snapshot: Snapshot): Move | undefined {
  if (!('on' in move) || !move.on || findControl(snapshot, move.on)) return
  const wanted = move.on.name
  const named = foldedControlsOf(snapshot).filter(({ name }) => name === wanted)
  const target = named[move.on.index] ?? named[0]
  const folds = snapshot.tags.filter((tag) => isFolded(tag) && isInside(target?.tag, tag))
  const opener = controlsOf(snapshot).find(({ tag }) => folds.some((fold) => opens(tag, fold)))
  if (!opener) return
  const { role, name, index } = opener
  return { type: 'click', who: move.who, on: { kind: 'click', role, name, index } }
}
