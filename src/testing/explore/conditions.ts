// The option `conditions`.
import { printBriefly } from '../../history/print-value'
import { REQUEST_FAULTS } from '../program/server/faults'
import type { Subject } from '../program/state'

const CONDITIONS = [
  ...REQUEST_FAULTS,
  'silent connection',
  'cleared storage',
  'frozen tab',
] as const

/** Something that real use brings, besides lost requests and going offline. */
export type Condition = (typeof CONDITIONS)[number]

export function conditionsOf(
  given: 'all' | readonly Condition[] | undefined,
  { browser, server }: Subject,
): readonly Condition[] {
  if (given === undefined) return []
  const names = given === 'all' ? CONDITIONS : given
  if (!Array.isArray(names))
    throw new TypeError(
      `conditions must be 'all' or a list of names, and is ${printBriefly(given)}.`,
    )
  const unknown = names.findIndex((name) => !CONDITIONS.includes(name))
  if (unknown >= 0)
    throw new TypeError(`conditions has "${names[unknown]}". Choose from ${CONDITIONS.join(', ')}.`)
  if (names.length && !browser && !server)
    throw new TypeError('conditions needs a program with a browser or a server.')
  return CONDITIONS.filter((name) => names.includes(name))
}
