import { claim } from '../checks'
import type { AnyEffect } from '../effect'
import { extension } from '../extension'
import type { Next } from '../program'
import { isPlain } from '../same-value'
import type { Sub } from '../subscription'
import type { Needs } from './parent'

export type Fields = Readonly<Record<string, unknown>>
export type AnyNext<State = Fields> = Next<State, unknown, unknown>

/** A parent, without its types. */
export interface AnyParent {
  readonly init: (...args: unknown[]) => AnyNext
  readonly update: (state: Fields, action: unknown, context?: unknown) => AnyNext
  readonly subscriptions?: (state: Fields, context?: unknown) => Sub<unknown>
  readonly needs?: (state: Fields, context?: unknown) => Needs
  readonly provide?: (state: Fields, context?: unknown) => unknown
  readonly hears?: readonly string[]
}

/** What a part knows when it follows a change of its parent's state. */
export interface Change {
  /** The state before the action, and after the part that owns the action had handled it. */
  readonly before: Fields
  readonly handled: Fields
  readonly contextOf: (state: Fields) => unknown
  readonly needsOf: (state: Fields) => Needs
}

/** The order in which parts follow a change, however their `embed` calls are nested. */
export const enum Phase {
  /** What belongs to the user before goes first, so that no page starts with it. */
  Forget,
  Children,
  /** What the children need is known last. */
  Load,
}

/** What a part consists of, so that `explore` can say what it never reached. */
export interface Inventory {
  readonly programs?: readonly { readonly update?: object | undefined }[]
  readonly pages?: readonly string[]
  readonly functions?: readonly object[]
}

/** One child's share of its parent. Its functions get the parent's state, and what that provides. */
export interface Part {
  /** The types of the parent's actions that are for it. */
  readonly types: readonly string[]
  /** Gives nothing if the action was queued before its child left. */
  readonly update: (state: Fields, action: never, context: unknown) => AnyNext | undefined
  readonly follow: readonly (readonly [Phase, (state: Fields, change: Change) => AnyNext])[]
  readonly subscriptions: (state: Fields, context: unknown) => Sub<unknown>
  readonly needs?: (state: Fields, context: unknown) => Needs
  readonly inventory: () => Inventory
  /** Wraps every effect of the parent and its children. */
  readonly enclose?: (effect: AnyEffect) => AnyEffect
}

interface Assembly {
  readonly base: Pick<AnyParent, 'init' | 'update'>
  readonly parts: readonly Part[]
  readonly init: AnyParent['init']
}

/** What each `update` that `embed` made consists of, so that the next `embed` can join it. */
export const assemblies = /* @__PURE__ */ new WeakMap<object, Assembly>()

const hear = (types: readonly string[], effect: AnyEffect): AnyEffect =>
  extension(effect, ({ start }, place, finished) => {
    const tell = (message: unknown): void =>
      (types.includes((message as { type: string }).type) ? place.send : place.tell)(message)
    start(effect, { ...place, tell }, finished)
  })

/** Whether two contexts hold the very same values. `provide` makes a new object at each call. */
export function sameContext(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  if (!isPlain(a) || !isPlain(b)) return false
  const names = Object.keys(a)
  return (
    names.length === Object.keys(b).length && names.every((name) => Object.is(a[name], b[name]))
  )
}

/** The parent with one more part built in. */
export function embed(parent: AnyParent, part: Part): AnyParent {
  const { provide, hears } = parent
  const earlier = assemblies.get(parent.update)
  const joins = earlier?.init === parent.init
  const base = joins ? earlier.base : parent
  const parts = joins ? [...earlier.parts, part] : [part]
  const followers = parts.flatMap(({ follow }) => follow).sort(([a], [b]) => a - b)
  const provided = (state: Fields, own: unknown): unknown => (provide ? provide(state, own) : own)

  const needs = (state: Fields, own?: unknown): Needs => [
    parent.needs?.(state, own),
    part.needs?.(state, provided(state, own)),
  ]

  const enclose = (effect: AnyEffect): AnyEffect => {
    if (!effect.length) return effect
    for (const { enclose } of parts) effect = enclose?.(effect) ?? effect
    return hears ? hear(hears, effect) : effect
  }

  const follow = (before: Fields, first: AnyNext, next: AnyNext, own: unknown): AnyNext => {
    // The store explains anything but [state, effect].
    if (!Array.isArray(next?.[1])) return next
    const change: Change = {
      before,
      handled: first[0],
      contextOf: (state) => provided(state, own),
      needsOf: (state) => needs(state, own),
    }
    let [state] = next
    const effect = [...first[1], ...next[1]]
    for (const [, follower] of followers) {
      const [followed, more] = follower(state, change)
      state = followed
      for (const command of more) effect.push(command)
    }
    return [state, enclose(effect)]
  }

  const init = (...args: unknown[]): AnyNext => {
    const next = base.init(...args)
    // A context is the last argument of `init`.
    return follow(next?.[0], [next?.[0], []], next, args.at(-1))
  }

  const update = (state: Fields, action: unknown, own?: unknown): AnyNext => {
    const type = (action as { type?: string } | null)?.type
    let first: AnyNext = [state, []]
    for (const { types, update } of parts) {
      if (!types.includes(type!)) continue
      if (process.env.NODE_ENV !== 'production') claim(action)
      const next = update(first[0], action as never, provided(first[0], own))
      if (!next) return [state, []]
      first = [next[0], [...first[1], ...next[1]]]
    }
    return follow(state, first, base.update(first[0], action, own), own)
  }

  assemblies.set(update, { base, parts, init })
  return {
    ...parent,
    init,
    update,
    needs,
    subscriptions: (state, own) => [
      parent.subscriptions?.(state, own),
      part.subscriptions(state, provided(state, own)),
    ],
  }
}
