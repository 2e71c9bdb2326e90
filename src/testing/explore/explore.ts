import type { Having } from '../../../effects/mistakes'
import type { EffectFunction } from '../../history/describe-effect'
import { messageOf } from '../../history/print-value'
import type { AnyAction, Key } from '../../program/effect'
import { loadCode } from '../../program/inspect'
import { apply } from '../program/apply'
import { type Coroutine, runCoroutine } from '../program/coroutine'
import type { Move } from '../program/moves'
import { createRandom } from '../program/random'
import { NeedsDom } from '../program/screen/driver'
import { simulate } from '../program/simulation'
import type { Subject, Tab } from '../program/state'
import { hasPage, subjectOf } from '../program/subject'
import { controlsFor } from '../program/test-program'
import type { TestedProgram, UnlessContextIsMissing } from '../program/types'
import { type BaselineKeeper, openBaseline } from './baseline/baseline'
import { withHydration } from './moves/hydration'
import { openTabMoves } from './moves/users'
import { guardBlankPage } from './observe/blank-page'
import { idleControlsIn } from './observe/control-usage'
import {
  type AnyOptions,
  configOf,
  type ExploreOptions,
  type SearchConfig,
  type StoryContext,
} from './options'
import { confirm, hasDom, throwIfNeedsDom, withoutDom } from './play/confirm'
import { fromMoves, type MoveSource, play, type Violation } from './play/play'
import { createCoverage } from './report/coverage'
import { type ExploreFailure, type ExploreReport, reportFailure, reportPass } from './report/report'
import { unmatchedSelectors } from './rules/read'
import type { Rule, RuleContext } from './rules/types'
import { searchBreadthFirst } from './search/exhaustive'
import { createStoryGenerator, type Story } from './search/generate'
import { retryIdleControls } from './search/idle-controls'
import { shorten } from './search/shorten'
import { createSweep } from './search/sweep'

export type { ExploreFailure, ExploreOptions, ExploreReport, Rule, RuleContext, StoryContext }

/** Turns a violation into the error to throw. `isFinal` is false if a DOM must first confirm it. */
interface Reporter {
  readonly isFinal: boolean
  readonly report: (violation: Violation, origin: string, config?: SearchConfig) => Coroutine<Error>
}

function* prepare(
  config: SearchConfig,
  { starts = [] }: AnyOptions,
  reporter: Reporter,
): Coroutine<Move[][]> {
  const stories: Move[][] = []
  for (const [index, start] of starts.entries()) {
    const moves = openTabMoves(config)
    const first = simulate(config.program, [], config.first)
    try {
      for (const move of moves) yield* apply(first, move)
      const tabs = Object.fromEntries(
        first.simulation.tabs.map((tab) => [tab.name, controlsFor(tab, moves)]),
      )
      const result = start(tabs[first.name] as never, tabs as never)
      if (result instanceof Promise) yield result
    } catch (error) {
      // If the moves so far fail a check, the program is at fault. Otherwise the prepared story is.
      const found = yield* play(config, fromMoves(moves), { rests: false })
      if (found) throw yield* reporter.report(yield* shorten(config, found), `starts[${index}]`)
      if (!reporter.isFinal) throw new NeedsDom(`starts[${index}]`)
      throw new Error(`starts[${index}] failed: ${messageOf(error)}`, { cause: error })
    } finally {
      for (const { driver } of first.simulation.tabs) driver?.clear()
    }
    stories.push(moves)
  }
  return withHydration(config, stories.length ? stories : [openTabMoves(config)])
}

const ACTIONS_UNKNOWN =
  'Whether it reached every type of action cannot be known, since types are gone at run time.'

/** Only the whole search can tell that a control never does anything. */
function* reportDeadControl(
  config: SearchConfig,
  reporter: Reporter,
  origin: string,
  played: readonly (readonly Move[])[] = [],
): Coroutine {
  yield* retryIdleControls(config, played)
  for (const [toReport, moves] of idleControlsIn(config.usage)) {
    const reporting = { ...config, usage: { idle: new Map(), toReport } }
    const found = yield* play(reporting, fromMoves(moves))
    if (found) throw yield* reporter.report(yield* shorten(reporting, found), origin, reporting)
  }
}

function* searchBy(
  config: SearchConfig,
  options: AnyOptions,
  keepBaseline: BaselineKeeper | undefined,
  isReported: boolean,
  reporter: Reporter,
): Coroutine<ExploreReport | undefined> {
  const { stories, steps, maxStates, seed } = config
  const starts = yield* prepare(config, options, reporter)
  const coverage = isReported ? createCoverage(config) : undefined
  const blankPage = guardBlankPage(config, options)
  const watch = (tab: Tab): void => {
    if (!reporter.isFinal) throwIfNeedsDom(tab)
    coverage?.watch(tab)
    blankPage.watch(tab)
  }

  const notes = hasPage(config.program) ? [ACTIONS_UNKNOWN] : []

  if (maxStates) {
    const limits = { steps, maxStates, merges: true, watch }
    const result = yield* searchBreadthFirst(config, starts, limits)
    if ('moves' in result) throw yield* reporter.report(result, 'exhaustive search')
    blankPage.check()
    yield* reportDeadControl(config, reporter, 'exhaustive search')
    return reportPass(coverage!.unreached(), result, [
      ...unmatchedSelectors(config.rules),
      ...notes,
    ])
  }

  const sweep = createSweep(config)
  function* storiesOf(): Generator<Story> {
    const storyOf = createStoryGenerator(config, createRandom(seed), starts)
    for (let count = 0; count < stories; count++) yield storyOf()
    for (const moves of sweep.stories()) yield { nextMove: fromMoves(moves), from: moves.length }
  }
  const played = new Set<readonly Move[]>()
  for (const { nextMove, from, isTour } of storiesOf()) {
    const recorded: MoveSource = (tab, made) => {
      played.add(made)
      if (made.length >= from) sweep.note(tab, made)
      const move = nextMove(tab, made)
      if (move && isTour) sweep.noteTaken(tab, move)
      return move
    }
    const found = yield* play(config, recorded, { from, watch })
    if (!found) continue
    const again = yield* play(config, fromMoves(found.moves))
    if (!again) {
      throw new Error(
        `A story failed once and passed when told again (seed ${seed}). Make init, update, outcomes and the invariant pure: no clock, random number or outer variable.`,
        { cause: reportFailure(found, `seed ${seed}`, undefined) },
      )
    }
    throw yield* reporter.report(yield* shorten(config, again), `seed ${seed}`)
  }
  blankPage.check()
  yield* reportDeadControl(config, reporter, `seed ${seed}`, [...played])
  if (keepBaseline) notes.push(yield* keepBaseline(config, [...played]))
  notes.unshift(...unmatchedSelectors(config.rules))
  return coverage && reportPass(coverage.unreached(), { stories, steps, seed }, notes)
}

/** Searches with no DOM for as long as that will do, and has a DOM confirm what it finds. */
function* search(
  program: Subject,
  options: AnyOptions,
  isReported: boolean,
): Coroutine<ExploreReport | undefined> {
  const config = configOf(program, options)
  const { browser } = program
  if (browser && program.parts) yield loadCode(program)
  const { historyFile } = options
  const baseline = options.baseline ? yield* openBaseline(config, options) : undefined

  const mayChooseScreen = hasPage(program) && !program.screen && browser!.dom === undefined
  const reporterOf = (isFinal: boolean, note?: string): Reporter => ({
    isFinal,
    *report(violation, origin, { usage } = config) {
      const found = isFinal ? violation : yield* confirm({ ...config, usage }, violation)
      return reportFailure(found, origin, historyFile, note)
    },
  })

  if (mayChooseScreen && !hasDom(config)) {
    const note = 'No DOM has confirmed this story: that needs jsdom, and a view of Ulmus.'
    return yield* searchBy(
      withoutDom(config),
      options,
      baseline,
      isReported,
      reporterOf(true, note),
    )
  }
  try {
    if (mayChooseScreen)
      return yield* searchBy(withoutDom(config), options, baseline, isReported, reporterOf(false))
  } catch (error) {
    if (!(error instanceof NeedsDom)) throw error
  }
  return yield* searchBy(config, options, baseline, isReported, reporterOf(true))
}

type Explored<
  State,
  Action,
  Context,
  Message,
  ServerState,
  Served extends readonly EffectFunction[],
> = TestedProgram<State, Action, [input: undefined], Context, Message, Key, ServerState, Served>

type HasAny<Given, Names> = [Extract<Given, Names>] extends [never] ? false : true

/**
 * The search of a whole app must be awaited. A plain search returns no report, because a test may
 * return its result.
 */
type Result<InProgram, InOptions> = PropertyKey extends InProgram
  ? void
  : HasAny<InProgram, 'browser' | 'server' | 'screen'> extends true
    ? Promise<ExploreReport>
    : HasAny<InOptions, 'rules' | 'eventually' | 'exhaustive'> extends true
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
  this: UnlessContextIsMissing<Context, InProgram>,
  program: Explored<State, Action, Context, Message, ServerState, Served> & Having<InProgram>,
  options: ExploreOptions<NoInfer<State>, NoInfer<Action>, Runs, NoInfer<ServerState>> &
    Having<InOptions>,
): Result<InProgram, InOptions>
export function explore(program: unknown, options: unknown = {}): unknown {
  const subject = subjectOf(program)
  const given = options as AnyOptions
  const isWhole = !!(subject.browser ?? subject.server)
  const run = search(
    subject,
    given,
    isWhole || !!(given.rules ?? given.eventually ?? given.exhaustive),
  )
  const print = (report: ExploreReport | undefined): ExploreReport | undefined => {
    if (report) console.log(report.summary)
    return report
  }
  if (isWhole) return (async () => print(await runCoroutine(run)))()
  const result = runCoroutine(run)
  return result instanceof Promise ? result.then(print) : print(result)
}
