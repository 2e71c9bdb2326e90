import type { Environment } from '../../program/types'

/** The app and its surroundings at one point of a story. */
export interface RuleMoment<State, ServerState = unknown> extends Environment<ServerState> {
  readonly state: State
}

/** What the user did between `before` and now. */
export interface RuleStep {
  /** The method of `testProgram`, such as `click`, `type`, `submit` or `back`. */
  readonly type: string
  /** The name of the control or the form, or the type of the action that was sent. */
  readonly name: string | undefined
  /** What was typed, by the name of each field. */
  readonly texts: Readonly<Record<string, string>>
  /** Whether a call has failed or has been refused since. */
  readonly failed: boolean
}

/** What a rule can read. */
export interface RuleContext<State, ServerState = unknown> extends RuleMoment<State, ServerState> {
  /** The name of the tab that is being checked. */
  readonly name: string
  /** The last time that nothing was in flight, or the last step for a rule with `always`. At the start it is the present. */
  readonly before: RuleMoment<State, ServerState>
  /** It is absent if the user took no step or several, or if anyone else acted meanwhile. */
  readonly step: RuleStep | undefined
  /** Whether the page may rightly be behind the server, as after a failed read or a lost reply. */
  readonly isStale: boolean
}

type RuleCheck<State, ServerState> = (context: RuleContext<State, ServerState>) => boolean | void

/** What must be true whenever nothing is in flight. A function stands for `{ check }`. */
export type Rule<State, ServerState = unknown> =
  | RuleCheck<State, ServerState>
  | {
      /** It fails by throwing, as `expect` does, or by returning false. */
      readonly check: RuleCheck<State, ServerState>
      /** The rule applies only while this gives something truthy. */
      readonly when?: (context: RuleContext<State, ServerState>) => unknown
      /**
       * The rule applies only after one step in which nothing failed. This names its control or form,
       * or a request that it made, as in `'POST /api/orders'`.
       */
      readonly after?: string | RegExp
      /** Checks the rule after every step, also while calls are in flight. */
      readonly always?: boolean
    }
