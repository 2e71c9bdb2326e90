// A child's view is skipped while its state, its context and its reads are the same.
import type { Dispatch, Key } from '../../effect'
import { passReporter } from '../../reporters'
import { sameFields, sameValue } from '../../same-value'
import type { AnyChild, Children, ChildrenOptions, Member } from './children'
import type { Need } from '../part'
import { remember } from '../remember'
import { type Drawing, type Layer, LAYER } from '../view-layer'

/** What one part has last drawn in one running app. */
interface Cache {
  readonly parent: Dispatch<never>
  members?: ReadonlyMap<Key | undefined, Drawn>
}

/** A member's `dispatch`, which stays the same while its state changes. */
interface Sender {
  member: Member
  readonly dispatch: Dispatch<unknown>
}

interface Drawn extends Drawing {
  readonly cache: Cache
  readonly sender: Sender
  readonly state: unknown
  readonly inner: unknown
  context: unknown
  /** What it and its descendants read, and the values. They are listed when first compared. */
  needs?: readonly Need<unknown, unknown>[]
  values?: readonly unknown[]
}

function readsTheSame(drawn: Drawn, program: AnyChild, context: unknown): boolean {
  try {
    const needs = (drawn.needs ??= ([program.needs?.(drawn.state, drawn.context)] as unknown[])
      .flat(Infinity)
      .filter(Boolean) as Need<unknown, unknown>[])
    const values = (drawn.values ??= needs.map((need) => need.read(drawn.context)))
    return needs.every((need, index) => sameValue(need.read(context), values[index]))
  } catch {
    // Drawing the child meets the error again, and reports it.
    return false
  }
}

const catching = (draw: () => unknown, crashed: (error: unknown) => unknown) => (): unknown => {
  try {
    return draw()
  } catch (error) {
    return crashed(error)
  }
}

export function createDrawer<Some extends Member>({
  programOf,
  scopeOf,
  wrap,
  crashed,
  isList,
}: ChildrenOptions<Some>): Children<Some>['draw'] {
  // Only the views on the page keep their cache alive, so a part that has left it is collected.
  const cacheOf = remember(
    (parent: Dispatch<never>) => new WeakRef<Cache>({ parent }),
    (_, __, cache) => !!cache.deref(),
  )
  const row = {}

  // Closures in one function share its variables. If these two were written inside the loop below,
  // each drawing would keep the one before it in memory, and so every earlier one.
  const senderOf = (parent: Dispatch<never>, member: Member): Sender => {
    const sender: Sender = {
      member,
      dispatch: (action) => parent(wrap(sender.member as Some, action) as never),
    }
    passReporter(parent, sender.dispatch)
    return sender
  }

  const drawingOf = (cache: Cache, sender: Sender, context: unknown, inner: unknown): Drawn => {
    const member = sender.member as Some
    const { view, draw } = programOf(member) as AnyChild
    const drawBare = (): unknown =>
      (view ?? draw)?.(member.state, sender.dispatch, drawn.context, inner) ?? null
    const fallback = crashed && ((error: unknown) => crashed(error, member, cache.parent))
    const drawn: Drawn = {
      cache,
      sender,
      state: member.state,
      inner,
      context,
      key: isList ? scopeOf(member) : undefined,
      generation: member.generation,
      draw: fallback ? catching(drawBare, fallback) : drawBare,
      drawBare,
      crashed: fallback,
    }
    return drawn
  }

  return (members, parent, context, inner = null) => {
    const layer = (context as { [LAYER]?: Layer } | undefined)?.[LAYER]
    const cache: Cache = layer ? cacheOf(parent).deref()! : { parent }
    const before = cache.members
    const after = new Map<Key | undefined, Drawn>()
    cache.members = after
    // The members mostly share one earlier context, which is then compared once.
    let compared = context
    let isSameContext = true
    let isSameData = true

    return members.map((member) => {
      let drawn = before?.get(member.id)
      if (drawn && drawn.context !== compared) {
        compared = drawn.context
        // What parts provide under symbols changes often, and is seen only through needs.
        isSameContext = sameFields(compared, context, Object.keys)
        isSameData = sameFields(compared, context)
      }
      if (
        drawn &&
        drawn.state === member.state &&
        drawn.inner === inner &&
        isSameContext &&
        (isSameData || readsTheSame(drawn, programOf(member) as AnyChild, context))
      ) {
        drawn.context = context
      } else {
        const sender = drawn?.sender ?? senderOf(parent, member)
        sender.member = member
        drawn = drawingOf(cache, sender, context, inner)
      }
      after.set(member.id, drawn)
      return layer ? layer(drawn, row) : drawn.draw()
    })
  }
}
