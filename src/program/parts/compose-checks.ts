// What the types of `compose` refuse, said again for JavaScript. Development only.
import type { AnyPart } from './part'

type Parts = readonly (readonly [string, AnyPart])[]

export function checkComposed(parts: Parts, hears: readonly string[] = []): void {
  const owners = new Map(hears.map((type) => [type, 'a message in hears']))
  for (const [field, { types }] of parts) {
    for (const type of types) {
      if (owners.has(type)) {
        throw new TypeError(
          `The actions of the part "${field}" clash with ${owners.get(type)}: both have the type "${type}". Rename one.`,
        )
      }
      owners.set(type, `those of the part "${field}"`)
    }
  }
}

export function checkOwnNext(next: unknown, source: string, parts: Parts): void {
  const [state, effect = []] = Array.isArray(next) ? next : []
  if (Object(state) !== state || !Array.isArray(effect)) {
    throw new TypeError(
      `${source} must return [state] or [state, effect], where the state is an object.`,
    )
  }
  for (const [field] of parts) {
    if (source === 'init' && field in state)
      throw new TypeError(
        `The field "${field}" of init clashes with the part of that name. Rename one.`,
      )
    if (source !== 'init' && !(field in state))
      throw new TypeError(`${source} has left out the part "${field}". Return [{ ...state, … }].`)
  }
}
