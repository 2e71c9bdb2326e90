import { printBriefly } from '../../../history/print-value'
import { sameValue } from '../../../program/same-value'
import type { Move } from '../../program/moves'
import type { Control } from '../../program/screen/controls'
import { typeOf } from '../../program/screen/fields'
import type { Simulation } from '../../program/simulation'
import type { Turn } from '../journal'
import type { Rules } from '../options'
import { hasClass, isWithin, textsOf } from '../outline'
import { sortOf } from '../page-offers'
import type { Brief, Judge } from './judge'

/**
 * "Clear" and "Undo" rightly do nothing at times. So a control is dead only if it has done nothing
 * in the whole search, on at least this many occasions.
 */
const MIN_TRIES = 3

/** The occasions on which a control did nothing, and a story that ends by clicking it. */
interface Idling {
  readonly occasions: Set<string>
  readonly moves: readonly Move[]
}

/** What a whole search has learned of each sort of control. */
export interface Tally {
  readonly idle: Map<string, Idling | 'alive'>
  /** The sort to report, once the search has ended. */
  readonly accused?: string
}

export const idleControlsIn = (
  { idle }: Tally,
  least = MIN_TRIES,
): [sort: string, moves: readonly Move[]][] =>
  [...idle].flatMap(([sort, one]) =>
    one !== 'alive' && one.occasions.size >= least ? [[sort, one.moves]] : [],
  )

const isSet = (attr: unknown): boolean => attr != null && `${attr}` !== 'false'

/** Whether it marks the current place, says that it is off, or leaves its work to the browser. */
function mayRest({ tag }: Control, address: string | undefined): boolean {
  const { attrs, name, parent } = tag
  const marks = ['aria-current', 'aria-selected', 'aria-pressed', 'aria-disabled', 'checked']
  const native = ['download', 'popovertarget', 'commandfor']
  const isHere = (href: string): boolean =>
    !address ||
    /^#[^/]/.test(href) ||
    !URL.canParse(href, address) ||
    new URL(href, address).href === address
  return (
    [...marks, ...native].some((attr) => isSet(attrs[attr])) ||
    [tag, parent!].some((one) => hasClass(one, /^(active|selected|current|disabled)$/)) ||
    (/^(summary|input)$/.test(name) && !attrs.onclick && !attrs.onchange) ||
    typeOf(tag) === 'reset' ||
    (name === 'a' && attrs.href != null && isHere(`${attrs.href}`))
  )
}

const didNothing = ({ tab, before, after, isQuiet }: Turn): boolean =>
  isQuiet &&
  sameValue(before.state, after.state) &&
  after.loads === before.loads &&
  after.address === before.address &&
  after.storage === before.storage &&
  textsOf(after.lines).join() === textsOf(before.lines).join() &&
  tab.history.steps.slice(before.steps).every(({ effect }) => !effect.length)

/** An enabled control changes something, or calls something. */
export function judgeDeadControl({ exempt }: Brief, { tally }: Rules, tab: Simulation): Judge {
  let page = tab.host!.page?.name
  return {
    see(turn) {
      const { move, control, before, wasQuiet } = turn
      const on = page
      page = tab.host!.page?.name
      if (!control || move.type !== 'click' || control.kind !== 'click') return
      const sort = `${on} ${sortOf(control)}`
      if (!didNothing(turn)) return void (wasQuiet && tally.idle.set(sort, 'alive'))
      const idling = tally.idle.get(sort)
      if (idling === 'alive' || mayRest(control, before.address) || isWithin(control.tag, exempt))
        return
      const occasions = idling?.occasions ?? new Set<string>()
      tally.idle.set(sort, { occasions, moves: idling?.moves ?? [...turn.moves] })
      occasions.add(`${turn.moves.length} ${textsOf(before.lines)}`)
      if (sort !== tally.accused) return
      return `The ${control.role} ${printBriefly(control.name)} changed nothing and called nothing, in this story or any other.`
    },
  }
}
