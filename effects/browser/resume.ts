import { decode, type Json } from '../../src/history/value-json'
import type { Next } from '../../src/program/program'
import { isPlain, sameValue } from '../../src/program/same-value'

export const HAND_OVER_ID = 'ulmus-state'

/** What `respond` puts in the page. */
export interface HandOver {
  readonly state: Json
  /** The paths of the private fields. */
  readonly removed: readonly (readonly string[])[]
}

/** `into`, with what `from` has at the path, if it has anything there. */
function restore(into: unknown, from: unknown, [name, ...rest]: readonly string[]): unknown {
  if (!isPlain(into) || !isPlain(from) || !Object.hasOwn(from, name)) return into
  const value = rest.length ? restore(into[name], from[name], rest) : from[name]
  return Array.isArray(into) ? into.with(+name, value) : { ...into, [name]: value }
}

/**
 * Gives the program that goes on from the state which `respond` put in the page, once the code of
 * its page is loaded. The effects of `init` have run on the server, and do not run again. Private
 * fields get their values from this side's `init`. In any other page the program is unchanged.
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
  await (program as { loadCode?: (state: unknown) => Promise<void> }).loadCode?.(state)

  let firstArgs: unknown[] | undefined
  const init = (...args: unknown[]): Next<unknown, unknown> => {
    const own = program.init(...(args as never)) as Next<unknown, unknown>
    // With other attrs the root component restarts, and the server's state is not for those.
    if (!sameValue(args, (firstArgs ??= args))) return own
    return [removed.reduce((all, path) => restore(all, own[0], path), state), []]
  }
  return { ...program, init }
}
