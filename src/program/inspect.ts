// What the server, the test kit and the devtools ask of a program's parts, at any depth.
import type { AnyEffect } from './effect'
import { hearing } from './extension'
import type { AnyPart, Assembled, Description, Fields, Listing } from './parts/part'

/** The program's parts by their field, each with the members of its `tools` laid under its own. */
export const partsOf = (program: object): [string, AnyPart][] =>
  Object.entries(((program as Assembled).parts ?? {}) as Record<string, AnyPart>).map(
    ([field, part]) => [field, part?.tools ? { ...part.tools, ...part } : part],
  )

/** The program's own parts with their states. A wrapper may have moved those out of reach. */
const ownParts = (program: object, state: unknown): [AnyPart, unknown][] =>
  partsOf(program).flatMap(([field, part]): [AnyPart, unknown][] => {
    const own = (state as Fields | null)?.[field]
    return own == null ? [] : [[part, own]]
  })

/** Every part that runs in a state, outermost first, with its own state. */
export const runningParts = (program: object, state: unknown): [AnyPart, unknown][] =>
  ownParts(program, state).flatMap(([part, own]) => [
    [part, own],
    ...(part.children?.(own) ?? []).flatMap((child) => runningParts(child.program, child.state)),
  ])

/** What the part that owns an action calls it, if it has a name for it. */
export function describeAction(
  program: object,
  action: unknown,
  before: unknown,
): Description | undefined {
  const { type, id, action: inner } = Object(action) as Fields
  for (const [part, own] of ownParts(program, before)) {
    if (!part.types.includes(type as string) || inner === undefined) continue
    const children = part.children?.(own).filter((one) => id === undefined || one.id === id)
    return (
      part.describe?.(action, own) ??
      children?.map((child) => describeAction(child.program, inner, child.state)).find(Boolean)
    )
  }
}

export const tablesOf = (program: object, state: unknown, now: number): Listing[] =>
  runningParts(program, state).flatMap(([part, own]) => part.tables?.(own, now) ?? [])

/** Fetches the code that a state needs, or with no state all that the program has. */
export async function loadCode(program: object, state?: unknown): Promise<void> {
  for (const [field, part] of partsOf(program)) {
    const own = (state as Fields | undefined)?.[field]
    if (own === null) continue
    await part.load?.(own)
    const children =
      own === undefined
        ? part.inventory?.().programs?.map((program) => ({ program, state: undefined }))
        : part.children?.(own)
    for (const child of children ?? []) await loadCode(child.program, child.state)
  }
}

interface Resumable {
  readonly provide?: (state: unknown, outer: unknown) => unknown
  readonly hears?: readonly string[]
}

/**
 * The work of a program's parts when the browser goes on from a server's state. `first` is the state
 * that the program's `init` gives, and `outer` its context.
 */
export function resumeParts(
  program: object,
  state: unknown,
  first: unknown,
  outer?: unknown,
): AnyEffect {
  const { provide, hears } = program as Resumable
  const [parent, firstParent] = [state, first] as Fields[]
  const effect = partsOf(program).flatMap(([field, part]) => {
    if (!part.resume || parent?.[field] == null) return []
    const context = provide ? provide(state, outer) : outer
    return part.resume(parent[field], { parent, firstParent, context })
  })
  return hearing(hears, (message) => message, effect)
}
