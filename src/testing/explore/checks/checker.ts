import type { Coroutine } from '../../program/coroutine'
import type { Observation } from '../observe/observer'
import type { Staleness } from '../observe/staleness'

/** What a check knows of one load of one tab. */
export interface CheckContext {
  /** The selectors and requests that the app has exempted from this check. */
  readonly exempt: readonly string[]
  readonly staleness: Staleness
}

/** One check, for one load of one tab. It fails by returning what it has found. */
export interface Checker {
  /** Is called after every move. */
  readonly observe: (observation: Observation) => string | undefined | void
  /**
   * The slow part of the check, which runs only when nothing is in flight. `isLast` is true at the
   * story's end.
   */
  readonly probe?: (isLast: boolean) => Coroutine<string | undefined>
}
