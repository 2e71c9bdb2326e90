// The last argument of a composed program's functions: its context and its reads.
import { sameFields, sameValue } from '../same-value'
import { remember } from './assemble'
import type { AnyPart, Fields, Need, Needs } from './part'

type AnyNeed = Need<unknown, unknown>

export interface Scope {
  readonly context: Fields
  readonly reads: Fields
}

export interface ScopeOptions {
  readonly reads?: (
    state: Fields,
    scope: { readonly context: Fields; readonly read: (need: AnyNeed) => unknown },
  ) => Readonly<Record<string, Needs>>
  readonly provide?: (state: Fields, scope: Scope) => object
}

/** What `reads` returned, and the needs and values that it looked at to decide. */
interface Asked {
  readonly context: Fields
  readonly named: Readonly<Record<string, Needs>>
  readonly seen: readonly (readonly [AnyNeed, unknown])[]
  readonly needs: Needs
}

/** A context, and the states of the parts that provided its fields. */
interface Supplied {
  readonly states: readonly unknown[]
  readonly context: Fields
}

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

function valuesOf(named: Asked['named'], context: Fields): Fields {
  const values = {}
  for (const [name, need] of Object.entries(named))
    defineLazy(values, name, () => valueOf(need, context))
  return values
}

/** Nothing in a scope is worked out until it is used, so an action does not pay for a view's reads. */
export function createScopes(
  { reads, provide }: ScopeOptions,
  parts: readonly (readonly [string, AnyPart])[],
): (state: Fields, own: unknown) => Scope & { readonly needs: () => Needs } {
  const providers = parts.filter(([, part]) => part.provide)
  const known = new WeakMap<object, Asked>()

  const ask = (state: Fields, context: Fields): Asked => {
    const last = known.get(state)
    const holds = ([need, value]: Asked['seen'][number]): boolean =>
      sameValue(need.read(context), value)
    if (last && sameFields(last.context, context, Object.keys) && last.seen.every(holds))
      return last
    const seen: [AnyNeed, unknown][] = []
    const read = (need: AnyNeed): unknown => seen[seen.push([need, need.read(context)]) - 1][1]
    const named = reads?.(state, { context, read }) ?? {}
    const needs = [seen.map(([need]) => need), Object.values(named)]
    known.set(state, { context, named, seen, needs })
    return known.get(state)!
  }

  /** By the first provider's state, and then by the context from above. */
  const supplied = new WeakMap<object, WeakMap<object, Supplied>>()
  /** The very same object while the parts that provide are unchanged, so that comparing it is free. */
  const supply = (state: Fields, own: object): Fields => {
    if (!providers.length) return own as Fields
    const states = providers.map(([field]) => state[field])
    const byOwn = supplied.get(states[0] as object) ?? new WeakMap()
    let last: Supplied | undefined = byOwn.get(own)
    if (!last?.states.every((one, index) => one === states[index])) {
      const fields = providers.map(([, part], index) => part.provide!(states[index]))
      last = { states, context: Object.assign({}, own, ...fields) }
      supplied.set(Object(states[0]), byOwn.set(Object(own), last))
    }
    return last.context
  }

  return remember((state, own) => {
    const context = supply(state, own ?? NO_CONTEXT)
    const needs = (): Needs => reads && ask(state, context).needs
    // Getters are slow to make, so a program gets only those that it has a use for.
    const inner = { context, needs } as Scope & { needs: typeof needs; reads: Fields }
    if (reads) defineLazy(inner, 'reads', () => valuesOf(ask(state, context).named, context))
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
      needs,
    }
  })
}
