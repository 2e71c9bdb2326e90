import type { AnyEffect, Dispatch } from '../effect'
import { during, type Sub } from '../subscription'
import { assemble, type OfParent, onUserOf, type Slot } from './assemble'
import { type AnyRow, partOf } from './children/rows'
import { checkComposed, checkFilled, checkOwnedAction, checkOwnNext } from './compose-checks'
import type { AnyNext, Fields, UserEvent } from './part'
import { createScopes, type Scope, type ScopeOptions, send, wrap } from './scope'
import { startParts } from './start'
import { settle, settleOf, updatePart } from './step'
import type { Compose } from './types/compose-types'

type OwnNext = readonly [Fields, AnyEffect?]
type InScope<Value> = (state: Fields, scope: Scope) => Value

/** What `compose` takes, without its types. */
interface Options extends ScopeOptions {
  readonly parts?: Readonly<Record<string, AnyRow>>
  readonly hears?: readonly string[]
  readonly init?: (input: unknown, scope: Pick<Scope, 'context'>) => OwnNext
  readonly update?: (state: Fields, action: unknown, scope: Scope) => OwnNext
  readonly revisit?: (state: Fields, input: unknown, scope: Scope) => OwnNext
  readonly subscriptions?: InScope<Sub<unknown>>
  readonly fill?: InScope<Fields | false | null | undefined>
  readonly view?: (state: Fields, dispatch: Dispatch<unknown>, scope: Fields) => unknown
  readonly title?: string | InScope<string>
  readonly head?: unknown
  readonly status?: unknown
  readonly unsaved?: InScope<boolean>
}

function composeAny(options: Options): object {
  const { init, update, view, hears, fill, parts: rows = {} } = options
  const programOf = (field: string): AnyRow => rows[field]?.program ?? rows[field]
  const contextOf: OfParent<unknown> = (state, outer) => scopeOf(state, outer).context
  const slots: Slot[] = Object.entries(rows).map(([field, row]) => ({
    field,
    part: partOf(field, row),
    contextOf,
  }))
  if (process.env.NODE_ENV !== 'production') checkComposed(slots, hears)
  const owners = new Map<unknown, Slot>(
    slots.flatMap((slot) => slot.part.types.map((type) => [type, slot])),
  )
  const scopeOf = createScopes(options, slots)

  const withEffect = (next: OwnNext, source: 'init' | 'update' | 'revisit'): AnyNext => {
    if (process.env.NODE_ENV !== 'production') checkOwnNext(next, source, slots)
    return [next[0], next[1] ?? []]
  }
  /** An option that is a function of the state gets its scope. Any other stays as it is. */
  const inScope = <Value>(option: unknown): OfParent<Value> | undefined =>
    typeof option === 'function'
      ? (state, outer) => option(state, scopeOf(state, outer))
      : (option as never)

  // A reply changes the context with no action of this program's, so only a subscription can notice it.
  const withFills: InScope<Sub<unknown>> = (state, scope) => [
    options.subscriptions?.(state, scope),
    Object.entries(fill!(state, scope) || {}).map(([field, values]) => {
      if (process.env.NODE_ENV !== 'production') checkFilled(field, rows[field])
      const action = values && state[field] && programOf(field).fillIfNew!(state[field], values)
      return !!action && during(`fill ${field}`, values, send(field, action))
    }),
  ]

  const assembly = assemble(
    {
      hears,
      subscriptions: inScope(fill ? withFills : options.subscriptions),
      needs: options.reads && ((state, outer) => scopeOf(state, outer).needs()),
    },
    slots,
  )

  // Without `init`, the program's own fields are its input, and follow it.
  const revisit: Options['revisit'] =
    options.revisit ?? (init ? undefined : (state, input) => [{ ...state, ...(input as Fields) }])

  // Leaving a page ends its parts, so their unsaved work is the page's too.
  const unsaved = slots.flatMap(({ field, part }): OfParent<boolean> | [] => {
    const { unsaved } = programOf(field)
    if (!unsaved) return []
    return (state, outer) =>
      !!part.tools
        ?.children?.(state[field])
        .some((child) => unsaved(child.state, contextOf(state, outer)))
  })
  if (options.unsaved) unsaved.unshift(inScope(options.unsaved)!)

  return {
    init(input: unknown, outer: unknown): AnyNext {
      const context = (outer ?? {}) as Fields
      const own = withEffect(init ? init(input, { context }) : [{ ...(input as Fields) }], 'init')
      const next = startParts(slots, own, outer)
      return settle(assembly, { before: next[0], handled: next[0], outer }, next)
    },
    update(before: Fields, action: unknown, outer: unknown): AnyNext {
      const owner = owners.get((action as Fields | null)?.type)
      if (process.env.NODE_ENV !== 'production' && owner)
        checkOwnedAction(action as object, owner.field)
      const step = { action, before, handled: before, outer, errors: owner && [] }
      const next = owner
        ? updatePart(owner, step)
        : withEffect(update ? update(before, action, scopeOf(before, outer)) : [before], 'update')
      if (!next) return [before, []]
      if (owner) step.handled = next[0]
      return slots.length || hears ? settleOf(before)(assembly, step, next) : next
    },
    revisit:
      revisit &&
      ((before: Fields, input: unknown, outer: unknown): AnyNext => {
        const next = withEffect(revisit(before, input, scopeOf(before, outer)), 'revisit')
        return settle(assembly, { before, handled: before, outer }, next)
      }),
    draw(
      state: Fields,
      dispatch: Dispatch<unknown>,
      outer: unknown,
      inner: unknown = null,
    ): unknown {
      const { context, reads } = scopeOf(state, outer)
      const parts = {}
      // A part that the view leaves out is not drawn.
      for (const { field, part } of slots) {
        const get = (): unknown => part.draw?.(state[field], dispatch, context)
        Object.defineProperty(parts, field, { enumerable: true, get })
      }
      const send = (...args: Parameters<typeof wrap>): void => dispatch(wrap(...args))
      return view?.(state, dispatch, { context, reads, send, parts, inner })
    },
    subscriptions: assembly.subscriptions,
    needs: assembly.needs,
    title: inScope(options.title),
    head: inScope(options.head),
    status: inScope(options.status),
    unsaved:
      unsaved[0] && ((state: Fields, outer: unknown) => unsaved.some((has) => has(state, outer))),
    onUser: (event: UserEvent, state: Fields, outer: unknown) =>
      onUserOf(slots, event, state, outer),
    provide: contextOf,
    hears,
    parts: Object.fromEntries(slots.map(({ field, part }) => [field, part])),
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
