// Turns a row of `parts` into a part: a child that its parent's state starts, restarts and ends.
import type { AnyEffect, Dispatch, Key } from '../../effect'
import { sameFields, sameValue } from '../../same-value'
import { ALONE, childPart, type Layout } from './child-part'
import type { AnyChild, Member } from './children'
import type { AnyNext, AnyPart, Fields, UserEvent } from '../part'

interface Startable extends Omit<AnyChild, 'init'> {
  readonly init?: (input: unknown, context: unknown) => AnyNext<unknown>
  readonly revisit?: (state: unknown, input: unknown, context: unknown) => AnyNext<unknown>
  readonly unsaved?: (state: unknown, context: unknown) => boolean
  readonly onUser?: (
    event: UserEvent,
    state: unknown,
    context: unknown,
    input: unknown,
  ) => AnyEffect
  /** For a form: the action that brings the values of its parent's `fill`, unless it has them. */
  readonly fillIfNew?: (state: unknown, values: unknown) => unknown
  /** For a child with no view of its own, such as a form: what its parent's view gets. */
  readonly bind?: (state: unknown, dispatch: Dispatch<unknown>) => unknown
}

export interface AnyRow extends Startable {
  readonly part?: AnyPart
  readonly program?: Startable
  readonly input?: (parent: Fields) => unknown
  readonly inputs?: (parent: Fields) => readonly unknown[]
}

const KEYED: Layout = {
  isList: true,
  membersOf: (state) => (state ?? []) as Member[],
  withMember: (state, index, member) => (state as Member[]).with(index, member),
}

/** The inputs of a list, by their id. */
function byId(field: string, inputs: readonly unknown[]): Map<Key | undefined, unknown> {
  const all = new Map<Key | undefined, unknown>()
  for (const input of inputs) {
    const id = (typeof input === 'object' ? (input as Member | null)?.id : input) as Key
    if (id == null || all.has(id)) {
      throw new TypeError(
        process.env.NODE_ENV !== 'production'
          ? `Among the inputs of the part "${field}", ${id == null ? 'one has no id' : `two have the id ${id}`}. Give ids, or objects with an id of their own.`
          : `Bad id in ${field}`,
      )
    }
    all.set(id, input)
  }
  return all
}

export function partOf(field: string, row: AnyRow): AnyPart {
  if (row?.part) return row.part
  const program = row?.program ?? row
  if (process.env.NODE_ENV !== 'production' && typeof program?.init !== 'function') {
    throw new TypeError(
      `The part "${field}" has no init. Give a program, { program, input }, { program, inputs }, or what createData or createPages made.`,
    )
  }
  const { input, inputs } = row
  const layout = inputs ? KEYED : ALONE
  const { part, children, wrap } = childPart(field, program as AnyChild, layout)
  const given = (parent: Fields): unknown => (inputs ?? input)?.(parent)

  const wanted = (given: unknown): Map<Key | undefined, unknown> =>
    inputs
      ? byId(field, given as unknown[])
      : new Map(input && (given == null || given === false) ? [] : [[undefined, given]])

  /** Makes the members match their inputs. `before` has the inputs that they are running with. */
  const match = (
    state: unknown,
    before: Map<Key | undefined, unknown>,
    after: Map<Key | undefined, unknown>,
    contextOf: () => unknown,
  ): AnyNext<unknown> => {
    const old = layout.membersOf(state)
    const left = new Map(old.map((member) => [member.id, member]))
    const effects: AnyEffect[] = []
    const members = Array.from(after, ([id, input]) => {
      const member = left.get(id)
      const isSame = sameValue(before.get(id), input)
      const goesOn = member && (isSame || program.revisit)
      if (goesOn) left.delete(id)
      if (goesOn && isSame) return member
      const [state, effect] = goesOn
        ? program.revisit!(member.state, input, contextOf())
        : program.init!(input, contextOf())
      effects.push(children[goesOn ? 'effect' : 'start']({ id, state }, effect))
      return { id, state }
    })
    const isAsBefore = members.length === old.length && members.every((one, at) => one === old[at])
    return [
      inputs ? (isAsBefore && state) || members : members[0] ? members[0].state : null,
      [...Array.from(left.values(), children.cancel), ...effects].flat(),
    ]
  }

  const follow: AnyPart['follow'] = (state, change) => {
    const { before, handled, parent, parentBefore, contextOf } = change
    // The part's own action does not restart it, even if its input reads its state.
    const earlier = before === handled ? parentBefore : { ...parentBefore, [field]: handled }
    if (before === handled ? parent === earlier : sameFields(parent, earlier)) return [state, []]
    const [was, is] = [given(earlier), given(parent)]
    return was === is ? [state, []] : match(state, wanted(was), wanted(is), () => contextOf(parent))
  }

  return {
    ...part,
    init: (parent, context) => match(null, new Map(), wanted(given(parent)), () => context),
    follow: (inputs ?? input) && follow,
    input: given,
    tools: {
      ...part.tools,
      resume(state, from) {
        const { parent, firstParent, context } = from!
        const [before, after] = [firstParent, parent].map((fields) => wanted(given(fields)))
        const firsts = new Map(
          layout.membersOf(firstParent[field]).map((one) => [one.id, one.state]),
        )
        return layout.membersOf(state).flatMap((member) => {
          const { id } = member
          // The parent's own `init` has started it, and has its effects.
          if (firsts.has(id) && (program.revisit || sameValue(before.get(id), after.get(id))))
            return children.resume(member, [firsts.get(id), []], context)
          const first = program.init!(after.get(id), context)
          return [...children.cancel(member), ...children.resume(member, first, context)]
        })
      },
    },
    onUser(event, state, context, parent) {
      const inputs = wanted(given(parent))
      return layout
        .membersOf(state)
        .flatMap((one) =>
          children.effect(
            one,
            program.onUser?.(event, one.state, context, inputs.get(one.id)) ?? [],
          ),
        )
    },
    draw(state, dispatch, context) {
      const members = layout.membersOf(state)
      const { bind, view, draw } = program
      const isBound = bind && !view && !draw
      const views = isBound
        ? members.map((one) => bind(one.state, (action) => dispatch(wrap(one, action))))
        : children.draw(members, dispatch, context)
      return inputs ? views : (views[0] ?? null)
    },
  }
}
