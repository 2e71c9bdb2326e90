// What every check is written with.
import { type Recorder, runRecorded } from '../../devtools/recorder'
import { show } from '../../src/history/history'
import { printBriefly } from '../../src/history/print-value'
import type { EffectContext } from '../../src/program/effect'
import type { RunProgram } from '../../src/program/program'
import { sameValue } from '../../src/program/same-value'
import type { Harness } from './harness'

/** The adapter under test, for one check. */
export interface Stage extends Required<Harness> {
  /** Makes an element, and the function that draws in it. What is drawn is removed when the check ends. */
  readonly place: <Shown>(
    attach: (element: HTMLElement) => (shown: Shown | null) => void,
  ) => readonly [element: HTMLElement, draw: (shown: Shown | null) => Promise<unknown>]
}

export type Checks = Readonly<Record<string, (stage: Stage) => Promise<void>>>

export function expect(what: string, actual: unknown, expected: unknown): void {
  if (sameValue(actual, expected)) return
  const print = (value: unknown): string => printBriefly(value, 400)
  throw new Error(`Expected ${what} to be ${print(expected)}, and got ${print(actual)}.`)
}

interface Request {
  readonly input: unknown
  readonly signal: AbortSignal
  readonly resolve: (value: unknown) => void
  readonly reject: (error: unknown) => void
}

/** An effect function whose calls the check ends. */
export function heldCalls(): {
  readonly run: (input: unknown, context: EffectContext) => Promise<unknown>
  readonly calls: Request[]
  /** The inputs of the calls that were made, less those that were aborted. */
  readonly live: () => unknown[]
} {
  const calls: Request[] = []
  return {
    calls,
    run: (input, { signal }) =>
      new Promise((resolve, reject) => calls.push({ input, signal, resolve, reject })),
    live: () => calls.filter(({ signal }) => !signal.aborted).map(({ input }) => input),
  }
}

/** An `onError` that keeps the phase and the message of each error. */
export function errorLog(): {
  readonly errors: string[]
  readonly onError: (error: unknown, context: { readonly phase: string }) => void
} {
  const errors: string[] = []
  return {
    errors,
    onError: (error, { phase }) => errors.push(`${phase}: ${(error as Error).message}`),
  }
}

/** Records a program as the devtools do. */
export function recording(): {
  readonly transformProgram: (run: RunProgram<object, unknown>) => RunProgram<object, unknown>
  readonly actions: () => unknown[]
  /** Shows the state after so many steps, or the present. */
  readonly travel: (steps?: number) => void
  readonly running: () => number
} {
  let recorder: Recorder
  let running = 0
  const tool = (given: Recorder): (() => void) => {
    recorder = given
    running++
    return () => void running--
  }
  return {
    transformProgram: (run) => (config) => runRecorded(run, config, 1000, tool),
    actions: () => recorder.history.steps.map(({ cause }) => cause?.action),
    travel: (steps = recorder.history.steps.length) => recorder.edit((past) => show(past, steps)),
    running: () => running,
  }
}

/** The `import.meta.hot` of each version of one module. `update` starts a hot update. */
export function hotModule(): {
  readonly version: () => {
    data: Record<string, unknown>
    on: (event: string, listener: () => void) => void
  }
  readonly update: () => void
} {
  const data = {}
  const listeners: (() => void)[] = []
  return {
    version: () => ({
      data,
      on: (event, listener) => void (event === 'vite:beforeUpdate' && listeners.push(listener)),
    }),
    update: () => listeners.splice(0).forEach((listener) => listener()),
  }
}
