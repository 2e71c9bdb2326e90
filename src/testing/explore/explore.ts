import { loadCode } from '../../program/inspect'
import type { Having } from '../../../effects/mistakes'
import type { EffectFunction } from '../../history/describe-effect'
import { messageOf } from '../../history/print-value'
import type { AnyAction, Key } from '../../program/effect'
import type { Move } from '../program/moves'
import { drive, type Run } from '../program/run'
import { simulate } from '../program/scene'
import { apply } from '../program/apply'
import { openings } from './users'
import type { Simulation, Subject } from '../program/simulation'
import { controlsFor } from '../program/test-program'
import type { TestedProgram, WithItsContext } from '../program/types'
import { createCoverage } from './coverage'
import { createDice } from '../program/dice'
import { searchBreadthFirst } from './exhaustive'
import {
  type AnyOptions,
  type ExploreOptions,
  type Rules,
  rulesOf,
  type StoryContext,
} from './options'
import { createStoryteller, type Story } from './random'
import { type ExploreFailure, type ExploreReport, reportFailure, reportPass } from './report'
import { confirm, hasDom, refuseDoubt, withoutDom } from './screens'
import { hasView } from '../../../adapters/root-program'
import { NeedsDom } from '../program/screen/screen'
import { giveSecondChances } from './second-chance'
import { shorten } from './shorten'
import { createSweep } from './sweep'
import { compareBaseline, recordBaseline } from './baseline'
import { type Baseline, readBaseline, writeBaseline } from './baseline-file'
import { idleControlsIn } from './judges/dead-control'
import { play, retell, type Teller, type Violation } from './story'

export type { ExploreFailure, ExploreOptions, ExploreReport, StoryContext }

/** A search's way with a failure. `isSure` is false while a DOM could yet say otherwise. */
interface Reporter {
  readonly isSure: boolean
  readonly report: (violation: Violation, origin: string, rules?: Rules) => Run<Error>
}

function* prepare(rules: Rules, { starts = [] }: AnyOptions, reporter: Reporter): Run<Move[][]> {
  const stories: Move[][] = []
  for (const [index, start] of starts.entries()) {
    const moves = openings(rules)
    const first = simulate(rules.program, [], rules.first)
    try {
      for (const move of moves) yield* apply(first, move)
      const tabs = Object.fromEntries(
        first.scene.tabs.map((tab) => [tab.name, controlsFor(tab, moves)]),
      )
      const result = start(tabs[first.name] as never, tabs as never)
      if (result instanceof Promise) yield result
    } catch (error) {
      // The fault is the program's if the moves so far fail a check, and otherwise the story's.
      const found = yield* play(rules, retell(moves), { rests: false })
      if (found) throw yield* reporter.report(yield* shorten(rules, found), `starts[${index}]`)
      if (!reporter.isSure) throw new NeedsDom(`starts[${index}]`)
      throw new Error(`starts[${index}] failed: ${messageOf(error)}`, { cause: error })
    } finally {
      for (const { screen } of first.scene.tabs) screen?.clear()
    }
    stories.push(moves)
  }
  return stories.length ? stories : [openings(rules)]
}

const ACTIONS_UNKNOWN =
  'Whether it reached every type of action cannot be known, since types are gone at run time.'

/** Only the whole search can tell that a control never does anything. */
function* reportDeadControl(
  rules: Rules,
  reporter: Reporter,
  origin: string,
  tales: readonly (readonly Move[])[] = [],
): Run {
  yield* giveSecondChances(rules, tales)
  for (const [accused, moves] of idleControlsIn(rules.tally)) {
    const accusing = { ...rules, tally: { idle: new Map(), accused } }
    const found = yield* play(accusing, retell(moves))
    if (found) throw yield* reporter.report(yield* shorten(accusing, found), origin, accusing)
  }
}

function* searchBy(
  rules: Rules,
  options: AnyOptions,
  baseline: Baseline | undefined,
  isReported: boolean,
  reporter: Reporter,
): Run<ExploreReport | undefined> {
  const { stories, steps, maxStates, seed } = rules
  const starts = yield* prepare(rules, options, reporter)
  const coverage = isReported ? createCoverage(rules) : undefined
  const watch = (simulation: Simulation): void => {
    if (!reporter.isSure) refuseDoubt(simulation)
    coverage?.watch(simulation)
  }

  const notes = hasView(rules.program) && rules.program.browser ? [ACTIONS_UNKNOWN] : []

  const { baseline: path } = options
  if (baseline)
    notes.push(`The app does what ${path} has recorded, in ${baseline.stories.length} stories.`)

  if (maxStates) {
    const limits = { steps, maxStates, merges: true, watch }
    const result = yield* searchBreadthFirst(rules, starts, limits)
    if ('moves' in result) throw yield* reporter.report(result, 'exhaustive search')
    yield* reportDeadControl(rules, reporter, 'exhaustive search')
    return reportPass(coverage!.unreached(), result, notes)
  }

  const sweep = createSweep(rules)
  function* storiesOf(): Generator<Story> {
    const storyOf = createStoryteller(rules, createDice(seed), starts)
    for (let count = 0; count < stories; count++) yield storyOf()
    for (const moves of sweep.stories()) yield { tell: retell(moves), from: moves.length }
  }
  const tales = new Set<readonly Move[]>()
  const tours = new Set<readonly Move[]>()
  for (const { tell, from, isTour } of storiesOf()) {
    const told: Teller = (simulation, made) => {
      tales.add(made)
      if (isTour) tours.add(made)
      if (made.length >= from) sweep.note(simulation, made)
      const move = tell(simulation, made)
      if (move && isTour) sweep.noteTaken(simulation, move)
      return move
    }
    const found = yield* play(rules, told, { from, watch })
    if (!found) continue
    const again = yield* play(rules, retell(found.moves))
    if (!again) {
      throw new Error(
        `A story failed once and passed when told again (seed ${seed}). Make init, update, outcomes and the invariant pure: no clock, random number or outer variable.`,
        { cause: reportFailure(found, `seed ${seed}`, undefined) },
      )
    }
    throw yield* reporter.report(yield* shorten(rules, again), `seed ${seed}`)
  }
  yield* reportDeadControl(rules, reporter, `seed ${seed}`, [...tales])
  if (path && !baseline) {
    // If there is no room for all, the tours and the sweep show the most.
    const ranked = new Set([...tours, ...[...tales].reverse()])
    writeBaseline(path, yield* recordBaseline(rules, [...ranked]))
    notes.push(`It has written the baseline ${path}. Keep that file in version control.`)
  }
  return coverage && reportPass(coverage.unreached(), { stories, steps, seed }, notes)
}

/** Searches with no DOM for as long as that will do, and has a DOM confirm what it finds. */
function* search(
  program: Subject,
  options: AnyOptions,
  isReported: boolean,
): Run<ExploreReport | undefined> {
  const rules = rulesOf(program, options)
  const { browser } = program
  if (browser && program.parts) yield loadCode(program)
  const { baseline: path, historyFile } = options
  const baseline = path && !globalThis.process?.env.ULMUS_ACCEPT ? readBaseline(path) : undefined
  const change = baseline && (yield* compareBaseline(rules, baseline))
  if (change) throw reportFailure(change, path!, historyFile)

  const isFree = !!browser && hasView(program) && browser.dom === undefined
  const reporterOf = (isSure: boolean, note?: string): Reporter => ({
    isSure,
    *report(violation, origin, { tally } = rules) {
      const found = isSure ? violation : yield* confirm({ ...rules, tally }, violation)
      return reportFailure(found, origin, historyFile, note)
    },
  })

  if (isFree && !hasDom(rules)) {
    const note = 'No DOM has confirmed this story: that needs jsdom, and a view of Ulmus.'
    return yield* searchBy(withoutDom(rules), options, baseline, isReported, reporterOf(true, note))
  }
  try {
    if (isFree)
      return yield* searchBy(withoutDom(rules), options, baseline, isReported, reporterOf(false))
  } catch (error) {
    if (!(error instanceof NeedsDom)) throw error
  }
  return yield* searchBy(rules, options, baseline, isReported, reporterOf(true))
}

type Explored<
  State,
  Action,
  Context,
  Message,
  ServerState,
  Served extends readonly EffectFunction[],
> = TestedProgram<State, Action, [], Context, Message, Key, ServerState, Served> &
  NoInfer<WithItsContext<Context>>

type HasAny<Given, Names> = [Extract<Given, Names>] extends [never] ? false : true

/** A whole app must be awaited. The options of a plain search give no report, as a test may return it. */
type Result<InProgram, InOptions> = PropertyKey extends InProgram
  ? void
  : HasAny<InProgram, 'browser' | 'server'> extends true
    ? Promise<ExploreReport>
    : HasAny<InOptions, 'eventually' | 'exhaustive'> extends true
      ? ExploreReport
      : void

/**
 * Tries orders of actions, clicks, replies, failures and time. If a check fails or the program
 * throws, it throws the shortest such story it can find, as `testProgram` calls. For a program with
 * a `browser` or a `server`, await it.
 *
 * @example
 * await explore({ ...program, view, browser: {}, server }, { texts: { title: ['Elm'] } })
 */
export function explore<
  State,
  Action extends AnyAction,
  const Runs extends readonly EffectFunction[] = [],
  Context = unknown,
  Message = never,
  ServerState = unknown,
  const Served extends readonly EffectFunction[] = [],
  InProgram extends PropertyKey = PropertyKey,
  InOptions extends PropertyKey = PropertyKey,
>(
  program: Explored<State, Action, Context, Message, ServerState, Served> & Having<InProgram>,
  options: ExploreOptions<NoInfer<State>, NoInfer<Action>, Runs, NoInfer<ServerState>> &
    Having<InOptions>,
): Result<InProgram, InOptions>
export function explore(program: unknown, options: unknown = {}): unknown {
  const subject = program as Subject
  const given = options as AnyOptions
  const isWhole = !!(subject.browser ?? subject.server)
  const run = search(subject, given, isWhole || !!(given.eventually ?? given.exhaustive))
  const print = (report: ExploreReport | undefined): ExploreReport | undefined => {
    if (report) console.log(report.summary)
    return report
  }
  if (isWhole) return (async () => print(await drive(run)))()
  const result = drive(run)
  return result instanceof Promise ? result.then(print) : print(result)
}
