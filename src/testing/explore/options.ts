import type { EffectFunction } from '../../history/describe-effect'
import { printBriefly, printValue } from '../../history/print-value'
import type { Key } from '../../program/effect'
import type { Visitor } from '../program/browser/options'
import type { Outcome } from '../program/server/model-server'
import type { Subject } from '../program/state'
import { hasPage } from '../program/subject'
import type { Environment, PendingCall, TestProgram } from '../program/types'
import { type Condition, conditionsOf } from './conditions'
import type { ControlUsage } from './observe/control-usage'
import { type NamedRule, readRules } from './rules/read'
import type { Rule } from './rules/types'
import type * as fc from 'fast-check'

/** What a check knows besides the state. */
export interface StoryContext<Action, ServerState = unknown> extends Environment<ServerState> {
  /** The name of the tab that is being checked. */
  readonly name: string
  /** The effects in flight: the calls, then each delay as `{ run: Effect.delay, input: ms }`. */
  readonly pending: readonly PendingCall[]
  /** Every action that has reached `update`. */
  readonly actions: readonly Action[]
}

/** It fails by returning false or by throwing. */
type Check<State, Action, ServerState> = (
  state: State,
  context: StoryContext<Action, ServerState>,
) => boolean | void

const CHECKS = ['throws', 'keys', 'text', 'rest', 'busy'] as const
const OPTIONAL_CHECKS = [
  'silence',
  'repeat',
  'untouched form',
  'link',
  'dead control',
  'reload',
  'retry',
] as const
const STEPS = [
  'fail',
  'back',
  'forward',
  'reload',
  'visit',
  'refocus',
  'advance',
  'offline',
  'disconnect',
  'close',
] as const

type OptionalCheckName = (typeof OPTIONAL_CHECKS)[number]

/** The names of the checks that a story can fail. */
export type CheckName =
  (typeof CHECKS)[number] | OptionalCheckName | 'rule' | 'invariant' | 'eventually' | 'baseline'

/** What `explore` may do to a program, and what must stay true. */
export interface ExploreOptions<
  State,
  Action,
  Runs extends readonly EffectFunction[],
  ServerState = unknown,
> {
  /** What a person might send at any moment. With a `browser` and a `view`, the steps come from the page. */
  readonly actions?: readonly Action[] | fc.Arbitrary<Action>
  /** For each effect function, the values it might give for an input. An `Error` rejects. */
  readonly outcomes?: {
    readonly [Index in keyof Runs]: readonly [
      run: Runs[Index],
      values: NoInfer<
        (input: Parameters<Runs[Index]>[0]) => readonly (Outcome<Runs[Index]> | Error)[]
      >,
    ]
  }
  /** What must be true of the app, each under the name that a failure reports. */
  readonly rules?: Readonly<Record<string, Rule<State, ServerState>>>
  /** Checked at the start and after every step. It fails by returning false or by throwing. */
  readonly invariant?: Check<State, Action, ServerState>
  /** Checked whenever no effect is in flight. Each story is brought to such an end. */
  readonly eventually?: Check<State, Action, ServerState>
  /**
   * What to type, by a field's `name` or label. In one submit, the fields take the texts at the same
   * place in their lists. A function gets a number that is new at each step.
   */
  readonly texts?: Readonly<Record<string, readonly (string | ((count: number) => string))[]>>
  /** Prepared stories, such as a sign-in. Each story starts with one of them. */
  readonly starts?: readonly ((
    app: TestProgram<State, Action, unknown, never, Key, ServerState>,
    tabs: Readonly<Record<string, TestProgram<State, Action, unknown, never, Key, ServerState>>>,
  ) => unknown)[]
  /**
   * Who uses the app, by name, each in a browser of their own. A user's further tabs are numbered, as
   * in `ada2`. With it, stories also go offline, drop connections and close tabs.
   */
  readonly users?: Readonly<Record<string, Visitor & { readonly tabs?: number }>>
  /**
   * `'all'` adds the checks `reload`, `silence`, `dead control`, `repeat`, `untouched form`,
   * `link` and `retry`, which need no rules, and types awkward text in the fields that `texts` does not name.
   */
  readonly checks?: 'all'
  /** What else the stories meet: a portal, a hung request, cleared storage and the like. None by default. */
  readonly conditions?: 'all' | readonly Condition[]
  /**
   * By check, the differences that are meant: selectors of elements, names of effect functions, or
   * the start of a request, as in `'POST /api/log'`.
   */
  readonly exempt?: { readonly [Name in OptionalCheckName | 'baseline']?: readonly string[] }
  /**
   * A file of stories, with what each showed and sent. It is written if it is missing, and otherwise
   * replayed and compared. With `ULMUS_ACCEPT=1` in the environment its stories are recorded again.
   */
  readonly baseline?: string
  /** The built-in checks and kinds of step to leave out. `reload` names one of each. */
  readonly without?: readonly (
    (typeof CHECKS)[number] | OptionalCheckName | (typeof STEPS)[number]
  )[]
  /** Visits every distinct world within `steps` steps, in place of random stories. */
  readonly exhaustive?: boolean | { readonly maxStates: number }
  /** Where to write a failing story as a history file, to import in the panel. */
  readonly historyFile?: string
  /** Repeats an earlier search. By default it is `ULMUS_SEED` in the environment, or else random. */
  readonly seed?: number
  /** How many stories to try: 1,000 by default, or 300 for a page with `checks` or `rules`, which make each slower. */
  readonly stories?: number
  /** The length of each story: 20 by default. */
  readonly steps?: number
}

export type AnyOptions = ExploreOptions<unknown, unknown, EffectFunction[]>

/** The options, checked and with their defaults. */
export interface SearchConfig extends Pick<AnyOptions, 'invariant' | 'eventually'> {
  readonly program: Subject
  readonly rules: readonly NamedRule[]
  readonly users: AnyOptions['users']
  /** The name of the first tab. */
  readonly first: string
  readonly actions: readonly unknown[]
  readonly arbitrary: fc.Arbitrary<unknown> | undefined
  readonly outcomes: ReadonlyMap<EffectFunction, (input: never) => readonly unknown[]>
  readonly texts: NonNullable<AnyOptions['texts']>
  readonly has: (name: (typeof CHECKS)[number] | (typeof STEPS)[number]) => boolean
  /** The checks of `checks: 'all'` that are on. */
  readonly checkers: readonly OptionalCheckName[]
  readonly exempt: NonNullable<AnyOptions['exempt']>
  readonly conditions: readonly Condition[]
  readonly usage: ControlUsage
  /** Whether the search makes up awkward texts, follows what it creates, and goes on tours. */
  readonly generatesTexts: boolean
  /** Whether each story is brought to rest at its end. */
  readonly rests: boolean
  readonly stories: number
  readonly steps: number
  readonly seed: number
  readonly maxStates: number | undefined
}

function checkUsers(users: NonNullable<AnyOptions['users']>, { browser }: Subject): void {
  if (!browser) throw new TypeError('users needs a program with browser: {}.')
  if (!Object.keys(users).length) throw new TypeError('users needs one or more, as in { ada: {} }.')
  for (const [name, { tabs = 1 }] of Object.entries(users)) {
    if (!/^[\p{L}_]+$/u.test(name))
      throw new TypeError(
        `A story uses "${name}" as a variable, so name that user with letters alone.`,
      )
    if (!Number.isInteger(tabs) || tabs < 1)
      throw new RangeError(
        `The tabs of ${name} must be a whole number from 1, and is ${printBriefly(tabs)}.`,
      )
  }
}

function checkCheckOptions(
  { checks, exempt = {}, baseline, exhaustive }: AnyOptions,
  program: Subject,
): void {
  if (checks !== undefined && checks !== 'all')
    throw new TypeError(
      `checks can only be 'all', and is ${printBriefly(checks)}. Name those to leave out in without.`,
    )
  if ((checks ?? baseline) && !hasPage(program))
    throw new TypeError(
      `${checks ? 'checks' : 'baseline'} needs a program with a view and browser: {}, or with a screen.`,
    )
  if (baseline && exhaustive)
    throw new TypeError('A baseline is made by a random search. Remove exhaustive.')
  const names: readonly string[] = [...OPTIONAL_CHECKS, 'baseline']
  for (const [name, list] of Object.entries(exempt)) {
    if (!names.includes(name))
      throw new TypeError(`exempt has "${name}". Choose from ${names.join(', ')}.`)
    if (!Array.isArray(list) || list.some((one) => typeof one !== 'string'))
      throw new TypeError(`What is exempt from "${name}" must be a list of selectors or requests.`)
  }
}

function defaultSeed(): number {
  const given = globalThis.process?.env.ULMUS_SEED
  if (!given) return Math.floor(Math.random() * 2 ** 31)
  if (/^\d+$/.test(given)) return Number(given)
  throw new RangeError(`ULMUS_SEED must be a whole number, and is ${printBriefly(given)}.`)
}

export const NEEDS_ACTIONS =
  'explore needs actions: a list of one or more, or a fast-check Arbitrary. To take the steps from a view, give the program its view and browser: {}. An app in React, Vue or Svelte needs its screen instead, such as screen: reactScreen((store) => <App store={store} />).'

export function configOf(program: Subject, options: AnyOptions): SearchConfig {
  const { actions, outcomes = [], invariant, eventually, texts = {}, without = [] } = options
  // Made-up texts would multiply the stories of an exhaustive search.
  const hasPageRules = !!options.rules && hasPage(program) && !options.exhaustive
  const {
    exhaustive,
    stories = (options.checks ?? hasPageRules) ? 300 : 1000,
    steps = 20,
  } = options
  const { browser, server } = program
  const list = Array.isArray(actions) ? (actions as readonly unknown[]) : []
  const arbitrary =
    (actions as fc.Arbitrary<unknown> | undefined)?.generate && (actions as fc.Arbitrary<unknown>)
  if (!list.length && !arbitrary && !hasPage(program)) {
    throw new TypeError(NEEDS_ACTIONS)
  }
  const isWhole = !!(browser ?? server)
  const rules = readRules(options.rules)
  const check = invariant ?? eventually
  if (typeof check !== 'function' && !((isWhole || rules.length) && check === undefined)) {
    throw new TypeError(
      'explore needs an invariant: a function that says whether a state is right. Or give it rules.',
    )
  }
  const maxStates =
    typeof exhaustive === 'object' ? exhaustive.maxStates : exhaustive ? 20_000 : undefined
  for (const [name, count] of Object.entries({
    stories,
    steps,
    ...(exhaustive && { maxStates }),
  })) {
    if (!Number.isInteger(count) || count! < 1) {
      throw new RangeError(`${name} must be a whole number from 1, and is ${printBriefly(count)}.`)
    }
  }
  if (exhaustive && arbitrary) {
    throw new TypeError('An exhaustive search needs its actions as a list, and not an Arbitrary.')
  }
  const known: readonly string[] = [...new Set([...CHECKS, ...OPTIONAL_CHECKS, ...STEPS])]
  const unknown = without.find((name) => !known.includes(name))
  if (unknown) throw new TypeError(`without has "${unknown}". Choose from ${known.join(', ')}.`)
  const [name] = Object.entries(texts).find(([, all]) => !Array.isArray(all) || !all.length) ?? []
  if (name) throw new TypeError(`The texts for "${name}" must be a list of one or more.`)

  const { users, checks, exempt = {} } = options
  checkCheckOptions(options, program)
  if (users) checkUsers(users, program)
  const [[first, { tabs: _, ...visitor }]] = Object.entries(
    users ?? { app: {} as { tabs?: number } },
  )

  return {
    program: Object.keys(visitor).length
      ? {
          ...program,
          browser: { ...browser, ...visitor },
          source: `{ ...program, browser: ${printValue({ ...browser, ...visitor })} }`,
        }
      : program,
    rules,
    users,
    first,
    actions: list,
    arbitrary,
    outcomes: new Map(outcomes as Iterable<[EffectFunction, () => unknown[]]>),
    invariant,
    eventually,
    texts,
    has: (name) => !without.includes(name),
    checkers: checks ? OPTIONAL_CHECKS.filter((name) => !without.includes(name)) : [],
    exempt,
    conditions: conditionsOf(options.conditions, program),
    usage: { idle: new Map() },
    generatesTexts: !!(checks ?? options.baseline) || hasPageRules,
    rests: isWhole || !!eventually || rules.length > 0,
    stories,
    steps,
    seed: options.seed ?? defaultSeed(),
    maxStates,
  }
}
