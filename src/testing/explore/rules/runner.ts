// Runs the user's rules through one story.
import { messageOf, printBriefly } from '../../../history/print-value'
import { actionName } from '../../../program/action-name'
import type { Move } from '../../program/moves'
import { Unsupported } from '../../program/screen/driver'
import type { Simulation, Tab } from '../../program/state'
import type { Fault } from '../checks/always'
import { isNamed, type Observation, printExchange } from '../observe/observer'
import { outlineOf, printDifference, textsOf } from '../observe/outline'
import { isQuiet } from '../observe/quiet'
import { type Staleness, trackStaleness } from '../observe/staleness'
import { trackTurns, type Turn, type TurnTracker } from '../observe/turn'
import { keepMoment, type KeptMoment, presentOf, watchSelectors } from './moment'
import type { NamedRule } from './read'
import type { RuleContext, RuleStep } from './types'

/** Some rules of one tab that are checked at the same times, and what has happened since the last. */
interface Group {
  readonly rules: readonly NamedRule[]
  readonly isAlways: boolean
  readonly turns: TurnTracker
  before?: KeptMoment
}

interface Watched {
  readonly groups: readonly Group[]
  loads: number
  staleness: Staleness
}

/** Is called at the start and after each move. `isChecked` is false for moves that have passed before. */
export type RuleRunner = (
  move: Move | undefined,
  observations: readonly Observation[],
  isChecked: boolean,
) => Fault | undefined

function stepOf({ moves, calls }: Turn): RuleStep {
  const [move] = moves
  const name = 'on' in move ? move.on?.name : 'action' in move ? actionName(move.action) : undefined
  return {
    type: move.type,
    name,
    texts: move.type === 'submit' ? move.texts : move.type === 'type' ? { [name!]: move.text } : {},
    failed: calls.some(({ ok }) => !ok) || moves.some(({ type }) => /^(fail|reject)$/.test(type)),
  }
}

function follows(after: string | RegExp, turn: Turn | undefined): boolean {
  const step = turn && stepOf(turn)
  if (!step || step.failed) return false
  const requests = turn.calls.flatMap(({ last }) => last ?? [])
  return typeof after === 'string'
    ? step.name === after || requests.some((one) => isNamed(one, [after]))
    : [step.name ?? [], requests.map(printExchange)].flat().some((text) => text.search(after) >= 0)
}

/** An assertion's own message cuts its values short, so they are printed again. */
function describeThrown(error: unknown): string {
  const { expected, actual } = Object(error)
  const values =
    expected === undefined && actual === undefined
      ? ''
      : `\n  Expected: ${printBriefly(expected, 600)}\n  Actual:   ${printBriefly(actual, 600)}`
  return messageOf(error) + values
}

function judge(
  rule: NamedRule,
  context: RuleContext<unknown>,
  turn: Turn | undefined,
): Pick<Fault, 'found' | 'thrown'> | undefined {
  const { name, after, when, check } = rule
  let result: unknown
  try {
    if (after !== undefined && !follows(after, turn)) return
    result = !when || when(context)
    if (!result) return
    if (!(result instanceof Promise)) {
      rule.hasApplied = true
      result = check(context)
    }
  } catch (error) {
    if (error instanceof Unsupported) throw error
    return { found: describeThrown(error), thrown: { error } }
  }
  if (result instanceof Promise) {
    result.catch(() => {})
    throw new TypeError(
      `The rule "${name}" returned a promise. A rule is synchronous: remove async.`,
    )
  }
  if (!result && result !== undefined) return { found: `It returned ${printBriefly(result)}.` }
}

function checkGroup(
  tab: Tab,
  { rules, before }: Group,
  turn: Turn | undefined,
  isStale: boolean,
): Fault | undefined {
  const present = presentOf(tab)
  for (const rule of rules) {
    const context = Object.assign(watchSelectors(present, rule.selectors), {
      name: tab.name,
      before: watchSelectors(before?.moment ?? present, rule.selectors),
      step: turn && stepOf(turn),
      isStale,
    })
    const failure = judge(rule, context, turn)
    if (!failure) continue
    const now = tab.driver && before ? outlineOf(tab.driver.snapshot()) : []
    const change = printDifference(textsOf(before?.lines ?? []), textsOf(now))
    return {
      ...failure,
      check: 'rule',
      what: `The rule "${rule.name}" failed`,
      found: failure.found + (change && `\nThe page before (-) and now (+):\n${change}`),
      tab,
    }
  }
}

export function createRuleRunner(rules: readonly NamedRule[], simulation: Simulation): RuleRunner {
  const byTab = new Map<Tab, Watched>()

  function watchedIn(tab: Tab): Watched {
    const groupOf = (isAlways: boolean): Group => ({
      rules: rules.filter(({ always }) => !!always === isAlways),
      isAlways,
      turns: trackTurns(tab),
    })
    const watched = byTab.get(tab) ?? {
      groups: [true, false].map(groupOf).filter((group) => group.rules.length),
      loads: tab.loads,
      staleness: trackStaleness(),
    }
    byTab.set(tab, watched)
    if (watched.loads !== tab.loads) watched.staleness = trackStaleness()
    watched.loads = tab.loads
    return watched
  }

  return (move, observations, isChecked) => {
    const isAtRest = isQuiet(simulation)
    for (const tab of simulation.open()) {
      const { groups, staleness } = watchedIn(tab)
      const observation = observations.find((one) => one.tab === tab)
      if (observation) staleness.observe(observation)
      for (const group of groups) {
        if (move) group.turns.observe(move, observation?.finishedCalls ?? [])
        if (!group.isAlways && !isAtRest) continue
        const taken = group.turns.take()
        // A step that was taken while the first page was loading has nothing to be compared with.
        const turn = group.before && taken
        const fault = isChecked && checkGroup(tab, group, turn, staleness.isStale())
        if (fault) return fault
        group.before = keepMoment(tab, group.before)
      }
    }
  }
}
