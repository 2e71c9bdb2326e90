// What the types of `compose` refuse, said again for JavaScript. Development only.
import { checkPartAction, claim } from '../checks'
import type { Slot } from './assemble'
import type { AnyRow } from './children/rows'

export function checkComposed(slots: readonly Slot[], hears: readonly string[] = []): void {
  const owners = new Map(hears.map((type) => [type, 'a message in hears']))
  for (const { field, part } of slots) {
    for (const type of part.types) {
      if (owners.has(type)) {
        throw new TypeError(
          `The actions of the part "${field}" clash with ${owners.get(type)}: both have the type "${type}". Rename one.`,
        )
      }
      owners.set(type, `those of the part "${field}"`)
    }
  }
}

export function checkOwnedAction(action: object, field: string): void {
  claim(action)
  checkPartAction(action, field)
}

export function checkOwnNext(next: unknown, source: string, slots: readonly Slot[]): void {
  const [state, effect = []] = Array.isArray(next) ? next : []
  if (Object(state) !== state || !Array.isArray(effect)) {
    throw new TypeError(
      `${source} must return [state] or [state, effect], where the state is an object.`,
    )
  }
  for (const { field } of slots) {
    if (source === 'init' && field in state)
      throw new TypeError(
        `The field "${field}" of init clashes with the part of that name. Rename one.`,
      )
    if (source !== 'init' && !(field in state))
      throw new TypeError(`${source} has left out the part "${field}". Return [{ ...state, … }].`)
  }
}

export function checkFilled(field: string, row: AnyRow | undefined): void {
  if ((row?.program ?? row)?.fillIfNew && !row!.inputs) return
  throw new TypeError(
    `fill gives values for "${field}", which is not a form in parts. Return { name: values }, by the name of each form.`,
  )
}

export function explainMissing(field: string, key: string | symbol, { cause }: ErrorOptions): void {
  if (typeof key === 'symbol') return
  console.error(
    `Ulmus: The part "${field}" starts without ${key} in its context, because provide needs that part first. Pass ${key} as its input.`,
    cause,
  )
}
