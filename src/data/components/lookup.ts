// Finds resources and writes by the names that actions and the state hold.
import { remember } from '../../part'
import { DEFINITION, type ResourceDefinition, unknownName } from '../definitions/definition'
import type { Resource } from '../definitions/resource'
import type { Write } from '../definitions/write'
import type { EntryNeed, Wanted } from './state'

export interface Lookup {
  readonly definitionOf: (name: string) => ResourceDefinition
  readonly writeNamed: (name: string) => Write<unknown, unknown>
  /** These two give the very same result for the very same argument, so the cache can skip it. */
  readonly needOf: (wanted: Wanted) => EntryNeed
  readonly needsOf: (list: readonly Wanted[]) => readonly EntryNeed[]
}

export function createLookup(definitions: object): Lookup {
  const members = new Map<string, unknown>()
  for (const member of Object.values(definitions))
    if (member?.[DEFINITION]) members.set(member.name, member)

  const named = <Kind = Resource<unknown, unknown>>(name: string): Kind => {
    if (!members.has(name)) throw unknownName(name)
    return members.get(name) as Kind
  }
  const needOf = remember(({ name, input }: Wanted) => named(name).of(input) as EntryNeed)
  return {
    definitionOf: (name) => named(name)[DEFINITION] as ResourceDefinition,
    writeNamed: named,
    needOf,
    needsOf: remember((list: readonly Wanted[]) => list.map((wanted) => needOf(wanted))),
  }
}
