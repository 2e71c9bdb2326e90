import { functionName } from '../src/history/describe-effect'
import {
  append,
  type History,
  presentState,
  restart,
  show,
  shownState,
  type Step,
  type Update,
} from '../src/history/history'
import { writeHistory } from '../src/history/history-file'
import { noPasswords } from '../src/history/passwords'
import type { Secrets } from '../src/history/secrets'
import { claim } from '../src/program/checks'
import type { Call } from '../src/program/effect'
import type { ProgramConfig, RunProgram, Store, Travelling } from '../src/program/program'
import { runProgram } from '../src/program/store'
import { type InWorld, realWorld } from '../src/program/world'
import { goTo, importedAddress, lastAddress } from './address'
import { guardPage, isEcho, noteTravel, noteTravelAhead } from './past/page-guard'
import { withWake } from './past/wake'
import { createRedrawTimer } from './redraw-timer'
import { createRestoring } from './restoring'
import { createTracer } from './trace'
import { watchPasswords } from './watch-passwords'

/** Wraps `runProgram`: pass it as `transformProgram`, or call it with `runProgram` itself. */
export type ProgramTransform = <State, Action>(
  run: RunProgram<State, Action>,
) => RunProgram<State, Action>

/** A running program as a tool sees it. */
export interface Recorder {
  readonly history: History
  /** The program as the first tool got it. */
  readonly program: ProgramConfig<unknown, unknown>
  /** The program's own `update`, which records nothing. */
  readonly update: Update
  /** Changes the history, and makes the program and every tool follow. Gives the calls that it kept from starting. */
  readonly edit: (change: (history: History) => void, how?: { readonly isImport: true }) => Call[]
  /** The text of a history file. By default, its secrets are those that the tools were told. */
  readonly write: (secrets?: Secrets) => string
  /** Each is called after a step was added, or after an edit. */
  readonly watchers: Set<(edited: boolean) => void>
}

/** Starts a tool on a program, and returns the function that ends it. */
export type Tool = (recorder: Recorder, store: Store<unknown, unknown>) => () => void

type Config = ProgramConfig<unknown, unknown> & InWorld & { readonly [RECORDER]?: Recorder }
type Run = RunProgram<unknown, unknown>

/** Hands the recorder down to a second tool on the same program, so that both share one history. */
const RECORDER = /* @__PURE__ */ Symbol('recorder')

/**
 * The real store always holds the present, so effects and subscriptions go on while the past is
 * shown. Only what the view sees is swapped.
 */
function startRecording(
  run: Run,
  config: Config,
  limit: number,
  secrets: Secrets | undefined,
): [Recorder, Store<unknown, unknown>] {
  const history: History = {
    start: undefined,
    steps: [],
    limit,
    past: undefined,
    paused: false,
    locked: false,
    // A tool further in starts first, and must not show them meanwhile.
    secrets,
    passwords: noPasswords(),
    subscriptions: config.subscriptions,
  }
  const { subscriptions } = config
  const isPast = (): boolean => !!history.past
  const restoring = createRestoring()
  const tracer = createTracer(history, restoring, config.ulmusWorld ?? realWorld)
  const passwords = watchPasswords(history.passwords!)
  const timeRedraw = createRedrawTimer()
  let started = false
  let edited = false
  /** The program is at the address that it is being taken to, and need not hear of it. */
  let isMoving = false

  // A store of its own gives the listeners of the shown state the usual rules for errors.
  const screen = runProgram<unknown, never>({
    init: () => [undefined, []],
    update: (state) => [state, []],
    onError: config.onError,
  })

  const moveTo = (address: string): void => {
    isMoving = true
    try {
      goTo(address, history, presentState(history))
    } finally {
      isMoving = false
    }
  }

  const recorder: Recorder = {
    history,
    program: config,
    update: config.update,
    watchers: new Set(),
    edit(change, how) {
      noteTravelAhead()
      const from = lastAddress(history)
      change(history)
      const to = how ? importedAddress(history) : lastAddress(history)
      // Before the state, whose subscriptions may read the address as they start.
      if (to && (how || to !== from)) moveTo(to)
      edited = true
      const follow = (): void => store.setState(presentState(history))
      // After a Reset there are no steps, and the program starts as it did at first.
      if (how || history.steps.length) return restoring.run(follow)
      follow()
      return []
    },
    write(secrets = history.secrets) {
      passwords.look()
      const calls = tracer.unanswered().map(({ run, input }) => ({
        run: functionName(run),
        ...(input !== undefined && { input }),
      }))
      return writeHistory({
        ...history,
        secrets,
        unanswered: [...(history.unanswered ?? []), ...calls],
      })
    },
  }

  let opening: Step | undefined
  const recording: Config = {
    ...config,
    [RECORDER]: recorder,
    ulmusWorld: tracer.world,
    init() {
      const first = config.init()
      if (!Array.isArray(first?.[1])) return first
      opening = { time: Date.now(), state: first[0], effect: first[1], skipped: false }
      return [first[0], tracer.effect(first[1], () => history.opening)]
    },
    update(state, action) {
      const origin = tracer.origin()
      if (history.locked || isMoving) {
        claim(action)
        return [state, []]
      }
      const began = performance.now()
      const next = config.update(state, action)
      const update = performance.now() - began
      // The store explains anything else.
      if (!Array.isArray(next?.[1])) return next
      append(history, next, { action })
      const step = history.steps.at(-1)!
      step.address = origin.address ?? step.address
      if (!history.paused) Object.assign(step, { took: { update }, askedBy: origin.askedBy })
      return [next[0], tracer.effect(next[1], () => step)]
    },
    subscriptions: subscriptions && ((state) => tracer.subscriptions(subscriptions(state))),
    view(state, hasEffects) {
      if (isMoving) return
      if (!started) restart(history, state, [], opening?.state === state ? { opening } : {})
      else if (!Object.is(state, presentState(history))) append(history, [state, []])
      started = true
      for (const watcher of recorder.watchers) watcher(edited)
      const isTravel = edited
      edited = false
      passwords.lookSoon()
      const draw = (): void => {
        try {
          config.view?.(shownState(history), hasEffects)
        } finally {
          screen.setState(shownState(history))
        }
      }
      if (isTravel) noteTravel()
      timeRedraw(
        isTravel ? undefined : history.steps.at(-1)?.took,
        isTravel || isPast() ? () => withWake(isPast, draw) : draw,
      )
    },
  }

  // Ahead of the listeners that the program's subscriptions add.
  const unguard = guardPage({
    isPast,
    toPresent: () => recorder.edit(() => show(history, history.steps.length)),
  })
  const end = (): void => {
    unguard()
    passwords.stop()
  }
  let store: Store<unknown, unknown>
  try {
    store = run(recording)
  } catch (error) {
    end()
    throw error
  }

  const shown: Store<unknown, unknown> & Travelling<unknown, unknown> = {
    ...store,
    getState: () => shownState(history),
    subscribe: screen.subscribe,
    dispatch: (action) => void (isEcho(isPast()) || store.dispatch(action)),
    setState: (state) => void (isEcho(isPast()) || store.setState(state)),
    getPresent: () => presentState(history),
    forView: (outer) => ({
      ...outer,
      dispatch: (action) => void (isPast() || outer.dispatch(action)),
    }),
    stop() {
      end()
      store.stop()
    },
  }
  return [recorder, shown]
}

/** Runs a program with a history of at least `limit` steps, and a tool that ends when it stops. */
export function runRecorded<State, Action>(
  run: RunProgram<State, Action>,
  config: ProgramConfig<State, Action>,
  limit: number,
  tool: Tool,
  secrets?: Secrets,
): Store<State, Action> {
  const shared = (config as Config)[RECORDER]
  if (shared) shared.history.limit = Math.max(shared.history.limit, limit)
  const [recorder, store] = shared
    ? [shared, run(config) as Store<unknown, unknown>]
    : startRecording(run as Run, config as Config, limit, secrets)

  // A name that one tool is given holds for both.
  const named = [...new Set([recorder.history.secrets || [], secrets || []].flat())]
  recorder.history.secrets = named.length ? named : (secrets ?? recorder.history.secrets)

  let end: (() => void) | undefined = tool(recorder, store)
  const stop = (): void => {
    end?.()
    end = undefined
    store.stop()
  }
  return { ...store, stop } as Store<State, Action>
}

export function checkMaxAge(maxAge: number): void {
  if (Number.isInteger(maxAge) && maxAge >= 2) return
  throw new RangeError(`maxAge must be a whole number from 2, and is ${String(maxAge)}.`)
}

export function checkSecrets(secrets: unknown = false): void {
  const isName = (name: unknown): boolean => typeof name === 'string' || name instanceof RegExp
  if (secrets === false || (Array.isArray(secrets) && secrets.every(isName))) return
  throw new TypeError("secrets is a list of names or patterns, such as ['pin', /^card/], or false.")
}
