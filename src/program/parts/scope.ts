// The last argument of a composed program's functions: its context, its reads and `send`.
import type { Effect } from '../effect'
import { sameFields, sameValue } from '../same-value'
import type { OfParent, Slot } from './assemble'
import type { Fields, Need, Needs } from './part'
import { remember } from './remember'

type AnyNeed = Need<unknown, unknown>

export interface Scope {
  readonly context: Fields
  readonly reads: Fields
  readonly send: typeof send
}

export interface ScopeOptions {
  readonly reads?: (
    state: Fields,
    scope: { readonly context: Fields; readonly read: (need: AnyNeed) => unknown },
  ) => Readonly<Record<string, Needs>>
  readonly provide?: (state: Fields, scope: Scope) => object
}

/** The parent's action for a part's. A member of a list is found by its id. */
export const wrap = (type: string, ...rest: unknown[]): object =>
  rest.length > 1 ? { type, id: rest[0], action: rest[1] } : { type, action: rest[0] }

export const send = (...args: Parameters<typeof wrap>): Effect<unknown> => [
  { type: 'action', action: wrap(...args) },
]

const NO_CONTEXT = {}

function valueOf(need: Needs, context: unknown): unknown {
  if (Array.isArray(need)) return need.map((one) => valueOf(one, context))
  if (process.env.NODE_ENV !== 'production' && need && !(need as AnyNeed).read)
    throw new TypeError('reads returned what is not a need. Make each with resource.of(input).')
  return need ? (need as AnyNeed).read(context) : undefined
}

/** A field that is worked out when it is first read. */
function defineLazy(target: object, name: string, compute: () => unknown): void {
  let box: [unknown] | undefined
  Object.defineProperty(target, name, { enumerable: true, get: () => (box ??= [compute()])[0] })
}

function valuesOf(named: Readonly<Record<string, Needs>>, context: Fields): Fields {
  const values = {}
  for (const [name, need] of Object.entries(named))
    defineLazy(values, name, () => valueOf(need, context))
  return values
}

/** Nothing in a scope is worked out until it is used, so an action does not pay for a view's reads. */
export function createScopes(
  { reads, provide }: ScopeOptions,
  slots: readonly Slot[],
): OfParent<Scope & { readonly needs: () => Needs }> {
  const providers = slots.filter(({ part }) => part.provide)

  // A reply changes the context's symbols, and matters here only if `reads` has looked at it.
  const readsOf = remember(
    (state: Fields, context: Fields) => {
      const seen: [AnyNeed, unknown][] = []
      const read = (need: AnyNeed): unknown => seen[seen.push([need, need.read(context)]) - 1][1]
      const named = reads!(state, { context, read }) ?? {}
      return { named, seen, needs: [seen.map(([need]) => need), Object.values(named)] }
    },
    (before, now, { seen }) =>
      sameFields(before, now, Object.keys) &&
      seen.every(([need, value]) => sameValue(need.read(now), value)),
  )

  // The context with the parts' fields in it, cached by the first provider's state and the outer
  // context. It stays the same object while they are unchanged, so comparing it costs nothing.
  const contexts = remember(() =>
    remember(
      (outer: object, states: unknown[]): Fields =>
        Object.assign({}, outer, ...providers.map(({ part }, at) => part.provide!(states[at]))),
      (before, now) => before.every((state, at) => state === now[at]),
    ),
  )

  return remember((state, given) => {
    const outer = (given ?? NO_CONTEXT) as Fields
    const states = providers.map(({ field }) => state[field])
    const context = states.length ? contexts(states[0])(outer, states) : outer
    const needs = (): Needs => reads && readsOf(state, context).needs
    // Getters are slow to make, so a program gets only those that it has a use for.
    const inner = { context, send, needs } as Scope & { needs: typeof needs; reads: Fields }
    if (reads) defineLazy(inner, 'reads', () => valuesOf(readsOf(state, context).named, context))
    else inner.reads = {}
    if (!provide) return inner
    let provided: Fields | undefined
    return {
      get context() {
        return (provided ??= { ...context, ...provide(state, inner) })
      },
      get reads() {
        return inner.reads
      },
      send,
      needs,
    }
  })
}
