/** Options for the Redux enhancer, which have no effect here. */
type IgnoredOption =
  | 'autoPause'
  | 'latency'
  | 'pauseActionType'
  | 'serialize'
  | 'shouldCatchErrors'
  | 'shouldHotReload'
  | 'trace'
  | 'traceLimit'

/**
 * The `EnhancerOptions` of `@redux-devtools/extension`. They are declared again because that
 * package's types import Redux; a type test keeps the two in step.
 */
export interface DebuggerOptions extends Readonly<Partial<Record<IgnoredOption, unknown>>> {
  /** The name of the instance in the monitor. By default, the title of the page. */
  readonly name?: string
  /** How many states the history keeps, counting the one it starts with: 50 by default. */
  readonly maxAge?: number
  /** Functions that the monitor's dispatcher offers. Their arguments are parsed, never evaluated. */
  readonly actionCreators?: readonly ActionCreator[] | Readonly<Record<string, ActionCreator>>
  /** Hides the actions whose name matches one of these regular expressions. */
  readonly actionsDenylist?: string | readonly string[]
  /** Shows only the actions whose name matches. It overrides `actionsDenylist`. */
  readonly actionsAllowlist?: string | readonly string[]
  /** @deprecated Use `actionsDenylist`. */
  readonly actionsBlacklist?: string | readonly string[]
  /** @deprecated Use `actionsAllowlist`. */
  readonly actionsWhitelist?: string | readonly string[]
  /** Hides an action by returning false. It gets the state after the action. */
  predicate?(state: unknown, action: unknown): boolean
  /** Gives what the monitor shows in place of an action. If that is new, effects lose their input. */
  actionSanitizer?(action: unknown, id: number): unknown
  /** Gives what the monitor shows in place of a state. */
  stateSanitizer?(state: unknown, index: number): unknown
  /** `false` starts with the recording paused. */
  readonly shouldRecordChanges?: boolean
  /** `true` starts locked: every action is dropped. */
  readonly shouldStartLocked?: boolean
  /** The controls that the monitor offers. By default, all of them. */
  readonly features?: {
    readonly pause?: boolean
    readonly lock?: boolean
    readonly persist?: boolean
    readonly export?: boolean | 'custom'
    readonly import?: boolean | 'custom'
    readonly jump?: boolean
    readonly skip?: boolean
    readonly reorder?: boolean
    readonly dispatch?: boolean
    readonly test?: boolean
  }
}

/** What Ulmus adds to them. */
export interface OwnOptions {
  /**
   * Names of secret fields, beside those like `password` and `token`. Exports always mask secrets,
   * and with a name here so does what is shown. `false` masks nothing.
   */
  readonly secrets?: readonly (string | RegExp)[] | false
}

type ActionCreator = (...args: never[]) => unknown

/** Whether the monitor is shown anything but the real history. */
export const altersHistory = (options: DebuggerOptions): boolean =>
  hidesActions(options) || !!(options.actionSanitizer ?? options.stateSanitizer)

export const hidesActions = (options: DebuggerOptions): boolean =>
  !!(options.actionsDenylist ?? options.actionsAllowlist ?? options.predicate)

export const creatorsOf = ({ actionCreators = [] }: DebuggerOptions): [string, ActionCreator][] =>
  Array.isArray(actionCreators)
    ? actionCreators.map((create: ActionCreator) => [create.name, create])
    : Object.entries(actionCreators)
