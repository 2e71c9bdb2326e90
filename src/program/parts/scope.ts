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

  return remember((state, own) => {
    const context: Fields = providers.length
      ? Object.assign({}, own, ...providers.map(([field, part]) => part.provide!(state[field])))
      : ((own as Fields | undefined) ?? {})
    const inner = { context } as Scope
    defineLazy(inner, 'reads', () => {
      const values = {}
      for (const [name, need] of Object.entries(ask(state, context).named))
        defineLazy(values, name, () => valueOf(need, context))
      return values
    })
    let provided: Fields | undefined
    return {
      get context() {
        return (provided ??= provide ? { ...context, ...provide(state, inner) } : context)
      },
      get reads() {
        return inner.reads
      },
      needs: () => ask(state, context).needs,
    }
  })
}
