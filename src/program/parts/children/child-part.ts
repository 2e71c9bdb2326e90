import { noteWrapped } from '../../checks'
import type { Key } from '../../effect'
import { type AnyChild, type Children, createChildren, type Member } from './children'
import type { AnyPart } from '../part'

/** How the members lie in the part's field. */
export interface Layout {
  readonly isList: boolean
  readonly membersOf: (state: unknown) => readonly Member[]
  readonly withMember: (state: unknown, index: number, member: Member) => unknown
}

/** One child, or `null`. */
export const ALONE: Layout = {
  isList: false,
  membersOf: (state) => (state == null ? [] : [{ state }]),
  withMember: (_, __, { state }) => state,
}

/** What every part that holds one child or a list of them has, whoever starts those. */
export function childPart(
  field: string,
  program: AnyChild,
  { isList, membersOf, withMember }: Layout,
): {
  readonly part: Omit<AnyPart, 'init'>
  readonly children: Children<Member>
  readonly wrap: (member: Pick<Member, 'id'>, action: unknown) => object
} {
  const wrap = ({ id }: Pick<Member, 'id'>, action: unknown): object => {
    const wrapped = isList ? { type: field, id, action } : { type: field, action }
    if (process.env.NODE_ENV !== 'production') noteWrapped(wrapped, field)
    return wrapped
  }
  const children = createChildren<Member>({
    programOf: () => program,
    scopeOf: ({ id }) => `${field}[${isList ? JSON.stringify(id) : ''}]`,
    wrap,
    isList,
  })

  const part: Omit<AnyPart, 'init'> = {
    types: [field],
    update(state, { id, action }: { id?: Key; action: unknown }, context) {
      const members = membersOf(state)
      const index = members.findIndex((member) => member.id === id)
      if (index < 0) return
      const [member, effect] = children.update(members[index], action, context)
      return [member === members[index] ? state : withMember(state, index, member), effect]
    },
    subscriptions:
      program.subscriptions &&
      ((state, context) => children.subscriptions(membersOf(state), context)),
    needs: program.needs && ((state, context) => children.needs(membersOf(state), context)),
    tools: {
      children: (state) => membersOf(state).map((member) => ({ ...member, program })),
      inventory: () => ({ programs: [program] }),
    },
  }
  return { part, children, wrap }
}
