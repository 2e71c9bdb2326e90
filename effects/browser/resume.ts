import { decode, type Json } from '../../src/history/value-json'
import { loadCode, resumeParts } from '../../src/program/inspect'
import type { Next } from '../../src/program/program'
import { isPlain, sameValue } from '../../src/program/same-value'
import { type FieldPath, fillHoles, type Secret, valueIn } from './private-values'
import { shareOf, shareOfStarts } from './storage-effects'

export const HAND_OVER_ID = 'ulmus-state'

/** What `respond` puts in the page. */
export interface HandOver {
  readonly state: Json
  /** The paths of the private fields. */
  readonly removed: readonly FieldPath[]
  /** The values for which the texts and keys of the state have holes. */
  readonly withheld?: readonly Secret[]
  /** For each of `removed`, the index in `withheld` of its value, or -1. */
  readonly held?: readonly number[]
  /** For each of `removed`, the index of the field's first path, if an object is in the state twice. */
  readonly firsts?: readonly number[]
}

const memberOf = (value: unknown, name: string): unknown =>
  value instanceof Map || value instanceof Set ? [...value.values()][+name] : Object(value)[name]

function explainLost(state: unknown, removed: HandOver['removed']): void {
  const isLost = (path: readonly string[]): boolean =>
    !(path.at(-1)! in Object(path.slice(0, -1).reduce(memberOf, state)))
  const lost = removed.filter(isLost).map((path) => path.join('.'))
  if (!lost.length) return
  console.warn(
    `Ulmus: these fields are private, and the browser's init has no value for them, so they are missing: ${lost.slice(0, 5).join(', ')}. Make a field around one private, or give the secret a name of its own.`,
  )
}

/** `into`, with a value at the path. A member of a Map or a Set is named by its position. */
function restore(into: unknown, [name, ...rest]: FieldPath, value: unknown): unknown {
  const at = (member: unknown, index: number): unknown =>
    index === +name ? restore(member, rest, value) : member
  if (into instanceof Set) return new Set(Array.from(into, at))
  if (into instanceof Map)
    return new Map(Array.from(into, ([key, member], index) => [key, at(member, index)]))
  if (!isPlain(into)) return into
  const next = rest.length ? restore(into[name], rest, value) : value
  return Array.isArray(into) ? into.with(+name, next) : { ...into, [name]: next }
}

/** The server's state with the private values of `own`, or nothing if it cannot do without one. */
function withPrivate(handOver: HandOver, own: unknown): unknown {
  const { withheld, held = [], firsts } = handOver
  const parts: Json = [handOver.state, handOver.removed]
  const filled = withheld ? fillHoles(parts, withheld, own) : parts
  if (!filled) {
    if (process.env.NODE_ENV !== 'production') {
      console.warn(
        "Ulmus: the server's state has copies of a private value that the browser's init does not have, so the program starts afresh. List only the secret itself in private.",
      )
    }
    return
  }
  const [state, removed] = decode(filled) as [unknown, FieldPath[]]
  const ownFields = new Map<number, unknown>()
  for (const [index, path] of removed.entries()) {
    const first = firsts?.[index] ?? index
    if (ownFields.get(first) === undefined) ownFields.set(first, valueIn(own, [path]))
  }
  const resumed = removed.reduce((all, path, index) => {
    const name = path.at(-1)!
    const parent = valueIn(own, [path.slice(0, -1)])
    if (isPlain(parent) && Object.hasOwn(parent, name)) return restore(all, path, parent[name])
    const twin = ownFields.get(firsts?.[index] ?? index)
    const value = twin === undefined ? valueIn(own, withheld?.[held[index]]?.paths ?? []) : twin
    return value === undefined ? all : restore(all, path, value)
  }, state)
  if (process.env.NODE_ENV !== 'production') explainLost(resumed, removed)
  return resumed
}

/**
 * Gives the program that goes on from the state which `respond` put in the page, once the code of
 * its page is loaded. Of the effects of each `init`, only those that use storage run here, just after
 * hydration. Private fields get their values from this side's `init`. In any other page the program
 * is unchanged.
 *
 * @example
 * hydrate(root, createElmishRootComponent({ ...(await resume(program)), view }))
 */
export async function resume<Some extends { readonly init: (...args: never) => unknown }>(
  program: Some,
): Promise<Some> {
  const script = document.querySelector(`script#${HAND_OVER_ID}`)
  return script ? resumeFrom(program, script.textContent) : program
}

/** Does what `resume` does, given the text of the state's script. */
export async function resumeFrom<Some extends { readonly init: (...args: never) => unknown }>(
  program: Some,
  text: string,
): Promise<Some> {
  const handOver = JSON.parse(text) as HandOver
  await loadCode(program, decode(handOver.state))

  let firstArgs: unknown[] | undefined
  const init = (...args: unknown[]): Next<unknown, unknown> => {
    const own = program.init(...(args as never)) as Next<unknown, unknown>
    // With other attrs the root component restarts, and the server's state is not for those.
    if (!sameValue(args, (firstArgs ??= args))) return own
    const resumed = withPrivate(handOver, own[0])
    if (resumed === undefined) return own
    const ofParts = resumeParts(program, resumed, own[0])
    const effect = [...shareOf('browser', own[1]), ...shareOfStarts('browser', ofParts)]
    // The first view must be the server's.
    return [resumed, effect.length ? [{ type: 'delay', ms: 0, effect }] : []] as typeof own
  }
  return { ...program, init }
}
