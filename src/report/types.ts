import type { Arrival } from '../history/fault'
import type { Passwords } from '../history/passwords'
import type { AnyEffect } from '../program/effect'
import type { ErrorContext, RunProgram } from '../program/program'

/** What `onReport` gets. Its secrets are masked, but it holds the user's other data. */
export interface Report {
  /** A copy of the error's name, message and stack. On request, the message is the note. */
  readonly error: Error
  readonly phase: ErrorContext<unknown>['phase'] | 'request'
  /** The text of a history file, for `ulmus replay` and the panel. */
  readonly history: string
}

/** The options of `insertReporter`. */
export interface ReporterOptions<State = unknown, Action = unknown> {
  /**
   * Sends a report. If it throws, rejects or takes 30 seconds, it gets the same report again later.
   * The signal is aborted at that deadline.
   */
  readonly onReport: (report: Report, context: { readonly signal: AbortSignal }) => unknown
  /** The app's version or commit, which `ulmus replay` compares with the source. */
  readonly version?: string | undefined
  /** Names of secret fields, beside those like `password` and `token`. */
  readonly secrets?: readonly (string | RegExp)[] | undefined
  /** Gives what a report holds in place of a state. */
  readonly stateSanitizer?: ((state: State) => unknown) | undefined
  /** Gives what a report holds in place of an action. */
  readonly actionSanitizer?: ((action: Action) => unknown) | undefined
}

/** A `transformProgram` that records the program, and can be asked for a report. */
export interface CrashReporter {
  <State, Action>(run: RunProgram<State, Action>): RunProgram<State, Action>
  /**
   * Reports the program that started last, with the user's note. It resolves to `true` when the
   * report is sent, or to `false` if it waits for another try. Past the limit of rate, it rejects.
   */
  readonly report: (note?: string) => Promise<boolean>
}

/** A step as it is kept. Without a cause, the state was set. */
export interface KeptStep {
  readonly cause?: { readonly action: unknown } | undefined
  readonly state: unknown
  /** An action with none made `update` throw, and left the state as it was. */
  readonly effect?: AnyEffect | undefined
  readonly time: number
}

/** The last steps of a program, at one moment. */
export interface Trail {
  readonly start: unknown
  readonly steps: readonly KeptStep[]
  readonly dropped: number
  /** What has come from outside since the last step. */
  readonly arrival: Arrival | undefined
}

/** All that a report is written from. */
export interface Incident extends Trail {
  readonly error: unknown
  readonly phase: Report['phase']
  readonly address: string | undefined
  readonly passwords: Passwords
}
