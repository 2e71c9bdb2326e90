import { printValue } from '../../../history/print-value'
import { type Control, controlsOf, foldedControlsOf, isFieldFrame, placesOf } from './controls'
import type { Snapshot } from './tags'

/** Names a control as a story does. `any` is a field, or else a thing to click, or else a place. */
export interface Address {
  readonly kind: Exclude<Control['kind'], 'place'> | 'any'
  readonly role?: string
  readonly name: string
  readonly index: number
}

function candidates(snapshot: Snapshot, { kind, role }: Address): Control[][] {
  const ofKind = (wanted: string): Control[] =>
    controlsOf(snapshot).filter((control) => control.kind === wanted)
  // A frame may have the name of the select inside it, which is the one that takes keys.
  const clicked = (): Control[][] => {
    const all = ofKind('click')
    const frames = role ? [] : all.filter(({ tag }) => isFieldFrame(tag))
    return [all.filter((control) => !frames.includes(control)), frames]
  }
  const groups =
    kind === 'any' ? [ofKind('field'), ...clicked(), placesOf(snapshot)] : [ofKind(kind)]
  // A combobox opens when it is clicked.
  if (kind === 'click') groups.push(ofKind('field'))
  return role ? groups.map((group) => group.filter((control) => control.role === role)) : groups
}

export function findControl(snapshot: Snapshot, address: Address): Control | undefined {
  for (const group of candidates(snapshot, address)) {
    for (const key of ['name', 'accessibleName'] as const) {
      const found = group.filter((control) => control[key] === address.name)[address.index]
      if (found) return found
    }
  }
}

/** Says that there is no such control, and lists those that there are. */
export function explainMissing(snapshot: Snapshot, address: Address): string {
  const what = address.role ?? (address.kind === 'any' ? 'field' : address.kind)
  const others = candidates(snapshot, address).flat()
  const names = [...new Set(others.map(({ name }) => printValue(name)))]
  const at = address.index ? ` at index ${address.index}` : ''
  const sameNamed = controlsOf(snapshot).find(
    (control) => control.name === address.name && !others.includes(control),
  )
  const hint =
    sameNamed && !at
      ? ` A ${sameNamed.role} has that name.`
      : foldedControlsOf(snapshot).some(({ name }) => name === address.name)
        ? ' One with that name is in a closed details or popover. Click its summary or its button first.'
        : (snapshot.modal ?? snapshot.hasDialog)
          ? ' A modal dialog is open.'
          : ''
  return `Expected an enabled ${what} named ${printValue(address.name)}${at}. The page has: ${names.join(', ') || 'none'}.${hint}`
}
