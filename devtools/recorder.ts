import { createRedrawTimer } from './redraw-timer'
import { claim } from '../src/program/checks'
import type { ProgramConfig, RunProgram, Store } from '../src/program/program'
import { runProgram } from '../src/program/store'
import {
  append,
  type History,
  presentState,
  restart,
  shownState,
  type Update,
} from '../src/history/history'
import type { Secrets } from '../src/history/secrets'

/** Wraps `runProgram`: pass it as `transformProgram`, or call it with `runProgram` itself. */
export type ProgramTransform = <State, Action>(
  run: RunProgram<State, Action>,
) => RunProgram<State, Action>

/** A running program as a tool sees it. */
export interface Recorder {
  readonly history: History
  /** The program's own `update`, which records nothing. */
  readonly update: Update
  /** Changes the history, and makes the program and every tool follow. */
  readonly edit: (change: (history: History) => void) => void
  /** Each is called after a step was added, or after an edit. */
  readonly watchers: Set<(edited: boolean) => void>
}

/** Starts a tool on a program, and returns the function that ends it. */
export type Tool = (recorder: Recorder, store: Store<unknown, unknown>) => () => void

type Config = ProgramConfig<unknown, unknown> & { readonly [RECORDER]?: Recorder }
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
  }
  const timeRedraw = createRedrawTimer()
  let started = false
  let edited = false

  // A store of its own gives the listeners of the shown state the usual rules for errors.
  const screen = runProgram<unknown, never>({
    init: () => [undefined, []],
    update: (state) => [state, []],
    onError: config.onError,
  })

  const recorder: Recorder = {
    history,
    update: config.update,
    watchers: new Set(),
    edit(change) {
      change(history)
      edited = true
      store.setState(presentState(history))
    },
  }

  const recording: Config = {
    ...config,
    [RECORDER]: recorder,
    update(state, action) {
      if (history.locked) {
        claim(action)
        return [state, []]
      }
      const began = performance.now()
      const next = config.update(state, action)
      const update = performance.now() - began
      // The store explains anything else.
      if (!Array.isArray(next?.[1])) return next
      append(history, next, { action })
      if (!history.paused) history.steps.at(-1)!.took = { update }
      return next
    },
    view(state, hasEffects) {
      if (!started) restart(history, state)
      else if (!Object.is(state, presentState(history))) append(history, [state, []])
      started = true
      for (const watcher of recorder.watchers) watcher(edited)
      const took = edited ? undefined : history.steps.at(-1)?.took
      edited = false
      timeRedraw(took, () => {
        try {
          config.view?.(shownState(history), hasEffects)
        } finally {
          screen.setState(shownState(history))
        }
      })
    },
  }

  const store = run(recording)
  return [recorder, { ...store, getState: () => shownState(history), subscribe: screen.subscribe }]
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
