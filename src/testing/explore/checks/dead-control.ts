import { printBriefly } from '../../../history/print-value'
import { sameValue } from '../../../program/same-value'
import { type Control, isFieldFrame } from '../../program/screen/controls'
import { typeOf } from '../../program/screen/fields'
import type { Tab } from '../../program/state'
import { categoryOf } from '../moves/on-page'
import type { Observation } from '../observe/observer'
import { hasClass, isWithin, sameTexts, textsOf } from '../observe/outline'
import type { SearchConfig } from '../options'
import type { CheckContext, Checker } from './checker'

const isSet = (attr: unknown): boolean => attr != null && `${attr}` !== 'false'

/**
 * Whether a click may rightly do nothing: the control is current or disabled, it only frames a field,
 * or the browser does its work.
 */
function mayDoNothing({ tag }: Control, address: string | undefined): boolean {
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
    isFieldFrame(tag) ||
    (name === 'a' && attrs.href != null && isHere(`${attrs.href}`))
  )
}

const didNothing = ({ tab, before, after, isQuiet }: Observation): boolean =>
  isQuiet &&
  sameValue(before.state, after.state) &&
  after.loads === before.loads &&
  after.address === before.address &&
  after.storage === before.storage &&
  sameTexts(before.lines, after.lines) &&
  tab.history.steps.slice(before.steps).every(({ effect }) => !effect.length)

/** Checks that an enabled control changes something or calls something. */
export function deadControlChecker(
  { exempt }: CheckContext,
  { usage }: SearchConfig,
  tab: Tab,
): Checker {
  let page = tab.host!.page?.name
  return {
    observe(observation) {
      const { move, control, before, wasQuiet } = observation
      const on = page
      page = tab.host!.page?.name
      if (!control || move.type !== 'click' || control.kind !== 'click') return
      const category = `${on} ${categoryOf(control)}`
      if (!didNothing(observation)) return void (wasQuiet && usage.idle.set(category, 'alive'))
      const idleClicks = usage.idle.get(category)
      if (
        idleClicks === 'alive' ||
        mayDoNothing(control, before.address) ||
        isWithin(control.tag, exempt)
      )
        return
      const occasions = idleClicks?.occasions ?? new Set<string>()
      usage.idle.set(category, { occasions, moves: idleClicks?.moves ?? [...observation.moves] })
      occasions.add(`${observation.moves.length} ${textsOf(before.lines)}`)
      if (category !== usage.toReport) return
      return `The ${control.role} ${printBriefly(control.name)} changed nothing and called nothing, in this story or any other.`
    },
  }
}
