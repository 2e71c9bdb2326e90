import { assemble, type Level, type Parent, remember } from './assemble'
import type { AnyNext, AnyPart, Assembled, Fields, Part } from './part'

interface Embedding extends Parent, Assembled {
  readonly init: (...args: unknown[]) => AnyNext
  readonly provide?: (state: Fields, own: unknown) => unknown
}

/**
 * The `embed` of a child, of pages or of data: the parent with one more part, whose field and
 * actions the parent has written out itself. New code uses `compose`.
 */
export function embedPart<State, Action, Context, Message>(
  program: object,
  field: string,
  part: Part<State, Action, Context, Message>,
  sharesTypes = false,
): object {
  const parent = program as Embedding
  const { provide, hears } = parent
  const contextOf: Level['contextOf'] = provide ? remember(provide) : (_, own) => own
  const level: Level = { parts: [[field, part as AnyPart]], contextOf, hears, sharesTypes }
  const { update, needs, subscriptions, settle } = assemble(parent, level)
  const parts = { ...parent.parts, [field]: part }

  const init = (...args: unknown[]): AnyNext => {
    const next = parent.init(...args)
    // The store explains anything but [state, effect].
    if (!Array.isArray(next?.[1])) return next
    // The parts further in follow again, as they did not know of this one's needs.
    const present = Object.entries(parts).filter(([name]) => name === field || name in next[0])
    // Such a parent has no declared place for its context. It has always been the last argument.
    return settle(next, args.at(-1), next[0], { ...level, parts: present as Level['parts'] })
  }

  const none = (): [] => []
  return {
    ...parent,
    init,
    update,
    needs: needs ?? none,
    subscriptions: subscriptions ?? none,
    parts,
    own: parent,
  }
}
