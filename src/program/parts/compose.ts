import { checkComposed, checkOwnNext } from './compose-checks'
import type { AnyEffect, Dispatch } from '../effect'
import type { Sub } from '../subscription'
import { assemble, onUserOf } from './assemble'
import type { Compose } from './compose-types'
import type { AnyNext, Fields, UserEvent } from './part'
import { type AnyRow, partOf } from './rows'
import { createScopes, type Scope, type ScopeOptions } from './scope'

type OwnNext = readonly [Fields, AnyEffect?]
type Asked<Value> = (state: Fields, scope: Scope) => Value

/** What `compose` takes, without its types. */
interface Options extends ScopeOptions {
  readonly parts?: Readonly<Record<string, AnyRow>>
  readonly hears?: readonly string[]
  readonly init?: (input: unknown, scope: Pick<Scope, 'context'>) => OwnNext
  readonly update?: (state: Fields, action: unknown, scope: Scope) => OwnNext
  readonly revisit?: (state: Fields, input: unknown, scope: Scope) => OwnNext
  readonly subscriptions?: Asked<Sub<unknown>>
  readonly view?: (state: Fields, dispatch: Dispatch<unknown>, scope: Scope & Fields) => unknown
  readonly title?: string | Asked<string>
  readonly head?: unknown
  readonly status?: unknown
  readonly unsaved?: Asked<boolean>
}

function composeAny(options: Options): object {
  const { init, update, view, hears } = options
  const parts = Object.entries(options.parts ?? {}).map(
    ([field, row]) => [field, partOf(field, row)] as const,
  )
  if (process.env.NODE_ENV !== 'production') checkComposed(parts, hears)
  const types = parts.flatMap(([, { types }]) => types)
  const scopeOf = createScopes(options, parts)
  const contextOf = (state: Fields, own: unknown): unknown => scopeOf(state, own).context

  const whole = (next: OwnNext, source: 'init' | 'update' | 'revisit'): AnyNext => {
    if (process.env.NODE_ENV !== 'production') checkOwnNext(next, source, parts)
    return [next[0], next[1] ?? []]
  }
  /** A member that is a function of the state gets its scope. Any other stays as it is. */
  const inScope = <Value>(member: unknown): ((state: Fields, own: unknown) => Value) | undefined =>
    typeof member === 'function'
      ? (state, own) => member(state, scopeOf(state, own))
      : (member as never)

  const { settle, ...assembly } = assemble(
    {
      update: (state, action, own) =>
        update && !types.includes((action as Fields | null)?.type as string)
          ? whole(update(state, action, scopeOf(state, own)), 'update')
          : [state, []],
      subscriptions: inScope(options.subscriptions),
      needs: options.reads && ((state, own) => scopeOf(state, own).needs()),
    },
    { parts, contextOf, hears },
  )

  const start = (input: unknown, own: unknown): AnyNext => {
    const context = (own ?? {}) as Fields
    let [state, effect] = init
      ? whole(init(input, { context }), 'init')
      : [{ ...(input as Fields) }, [] as AnyEffect]
    for (const [field, part] of parts) {
      let provided: unknown = context
      try {
        provided = contextOf(state, own)
      } catch {
        // `provide` reads a part that starts later. Any other fault shows once they all have started.
      }
      const first = part.init(state, provided)
      state = { ...state, [field]: first[0] }
      effect = effect.concat(first[1])
    }
    return settle([state, effect], own)
  }

  // Without `init`, the program's own fields are its input, and follow it.
  const revisit: Options['revisit'] =
    options.revisit ?? (init ? undefined : (state, input) => [{ ...state, ...(input as Fields) }])

  const draw = (
    state: Fields,
    dispatch: Dispatch<unknown>,
    own: unknown,
    inner: unknown = null,
  ): unknown => {
    const { context, reads } = scopeOf(state, own)
    const drawn = {}
    // A part that the view leaves out is not drawn.
    for (const [field, part] of parts) {
      const get = (): unknown => part.draw?.(state[field], dispatch, context)
      Object.defineProperty(drawn, field, { enumerable: true, get })
    }
    return view?.(state, dispatch, { context, reads, parts: drawn, inner })
  }

  // Leaving a page ends its parts, so their unsaved work is the page's too.
  const ownUnsaved = inScope<boolean>(options.unsaved)
  const partsUnsaved = parts.flatMap(([field, part]) => {
    const row = options.parts![field]
    const { unsaved } = row.program ?? row
    if (!unsaved) return []
    return (state: Fields, own: unknown): boolean => {
      const context = contextOf(state, own)
      return !!part.children?.(state[field]).some((child) => unsaved(child.state, context))
    }
  })
  const unsaved: typeof ownUnsaved = partsUnsaved.length
    ? (state, own) => ownUnsaved?.(state, own) || partsUnsaved.some((ask) => ask(state, own))
    : ownUnsaved

  return {
    ...assembly,
    init: start,
    revisit:
      revisit &&
      ((state: Fields, input: unknown, own: unknown) =>
        settle(whole(revisit(state, input, scopeOf(state, own)), 'revisit'), own, state)),
    draw,
    title: inScope(options.title),
    head: inScope(options.head),
    status: inScope(options.status),
    unsaved,
    onUser: (event: UserEvent, state: Fields, own: unknown) =>
      onUserOf({ parts, contextOf }, event, state, own),
    provide: contextOf,
    hears,
    parts: Object.fromEntries(parts),
    own: options,
  }
}

/**
 * Makes one program from its own logic and its `parts`: child programs, forms, pages and data. Each
 * part gets the field of its name, and its actions, start and context are seen to. The result is an
 * ordinary program, for a root, a page or a child.
 *
 * @example
 * const app = compose({
 *   parts: { data, page: pages, sidebar: Sidebar },
 *   init: () => [{ notice: '' }],
 *   view: ({ notice }, dispatch, { parts }) => [notice, parts.sidebar, parts.page],
 * })
 */
export const compose = composeAny as unknown as Compose
