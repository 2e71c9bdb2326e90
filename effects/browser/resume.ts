import { decode, type Json } from '../../src/history/value-json'
import { loadCode, resumeParts } from '../../src/program/inspect'
import type { Next } from '../../src/program/program'
import { isPlain, sameValue } from '../../src/program/same-value'
import { shareOf } from './storage-effects'

export const HAND_OVER_ID = 'ulmus-state'

/** What `respond` puts in the page. */
export interface HandOver {
  readonly state: Json
  /** The paths of the private fields. */
  readonly removed: readonly (readonly string[])[]
}

function explainLost(state: unknown, removed: HandOver['removed']): void {
  const isLost = (path: readonly string[]): boolean =>
    !(path.at(-1)! in Object(path.slice(0, -1).reduce((at, name) => Object(at)[name], state)))
  const lost = removed.filter(isLost).map((path) => path.join('.'))
  if (!lost.length) return
  console.warn(
    `Ulmus: these fields are private, and the browser's init has no value for them, so they are missing: ${lost.slice(0, 5).join(', ')}. Make a field around one private, or give the secret a name of its own.`,
  )
}

/** `into`, with what `from` has at the path, if it has anything there. */
function restore(into: unknown, from: unknown, [name, ...rest]: readonly string[]): unknown {
  if (!isPlain(into) || !isPlain(from) || !Object.hasOwn(from, name)) return into
  const value = rest.length ? restore(into[name], from[name], rest) : from[name]
  return Array.isArray(into) ? into.with(+name, value) : { ...into, [name]: value }
}

/**
 * Gives the program that goes on from the state which `respond` put in the page, once the code of
 * its page is loaded. Of the effects of `init`, only those that use storage run here, just after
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
  if (!script) return program
  const { state: json, removed } = JSON.parse(script.textContent) as HandOver
  const state = decode(json)
  await loadCode(program, state)

  let firstArgs: unknown[] | undefined
  const init = (...args: unknown[]): Next<unknown, unknown> => {
    const own = program.init(...(args as never)) as Next<unknown, unknown>
    // With other attrs the root component restarts, and the server's state is not for those.
    if (!sameValue(args, (firstArgs ??= args))) return own
    const resumed = removed.reduce((all, path) => restore(all, own[0], path), state)
    if (process.env.NODE_ENV !== 'production') explainLost(resumed, removed)
    const effect = [...shareOf('browser', own[1]), ...resumeParts(program, resumed)]
    // The first view must be the server's.
    return [resumed, effect.length ? [{ type: 'delay', ms: 0, effect }] : []] as typeof own
  }
  return { ...program, init }
}
