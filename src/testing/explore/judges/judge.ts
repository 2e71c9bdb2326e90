import type { Run } from '../../program/run'
import type { Turn } from '../journal'
import type { Doubts } from './doubts'

/** What a check knows of one load of one tab. */
export interface Brief {
  /** The selectors and requests that the app has exempted from this check. */
  readonly exempt: readonly string[]
  readonly doubts: Doubts
}

/** One check, for one load of one tab. It fails by returning what it has found. */
export interface Judge {
  /** Sees every move. */
  readonly see: (turn: Turn) => string | undefined | void
  /** Looks closer, which takes time, when nothing is in flight. `isLast` is the story's end. */
  readonly probe?: (isLast: boolean) => Run<string | undefined>
}
