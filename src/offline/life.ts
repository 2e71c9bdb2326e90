// The life of a durable write, as one table. Only its `ended` cells take a write out of the outbox.

export type Phase =
  /** It is on its way to the storage, and is not sent yet. */
  | 'storing'
  /** It is sent when it is the oldest. */
  | 'due'
  /** A try has failed, and the next one waits for a backoff. */
  | 'resting'
  /** The server has asked for a pause, with `Retry-After` or a first 409. */
  | 'paused'
  /** This version of the app does not know it, so a tab of another version must send it. */
  | 'unknown'

export type LifeEvent =
  /** Storing has ended. If it has failed, the write is sent from its own tab. */
  | 'stored'
  /** The server has accepted it, or has definitely refused it. */
  | 'answered'
  /** A try has ended with no such answer, or has missed its deadline. */
  | 'failed'
  /** The same, and the server has asked for a pause. */
  | 'throttled'
  /** The backoff or the pause is over. */
  | 'rested'
  /** The user has come back to this tab, or it has taken over from another. */
  | 'woken'
  /** The network has come back. */
  | 'online'
  /** The app has asked for a try now. */
  | 'retried'
  /** The user has discarded it, a newer write has replaced it, or it has ended in another tab. */
  | 'removed'

/** `again` is `due`, and gives up the try that is in flight for a new one. */
type Result = Phase | 'again' | 'ended'

// prettier-ignore
const TABLE: Readonly<Record<LifeEvent, Readonly<Record<Phase, Result>>>> = {
  stored:    { storing: 'due',     due: 'due',     resting: 'resting', paused: 'paused',  unknown: 'unknown' },
  answered:  { storing: 'ended',   due: 'ended',   resting: 'ended',   paused: 'ended',   unknown: 'ended' },
  failed:    { storing: 'storing', due: 'resting', resting: 'resting', paused: 'resting', unknown: 'unknown' },
  throttled: { storing: 'storing', due: 'paused',  resting: 'paused',  paused: 'paused',  unknown: 'unknown' },
  rested:    { storing: 'storing', due: 'due',     resting: 'due',     paused: 'due',     unknown: 'unknown' },
  woken:     { storing: 'storing', due: 'due',     resting: 'due',     paused: 'paused',  unknown: 'unknown' },
  online:    { storing: 'storing', due: 'again',   resting: 'due',     paused: 'paused',  unknown: 'unknown' },
  retried:   { storing: 'storing', due: 'again',   resting: 'due',     paused: 'due',     unknown: 'unknown' },
  removed:   { storing: 'ended',   due: 'ended',   resting: 'ended',   paused: 'ended',   unknown: 'ended' },
}

export interface Life {
  readonly phase: Phase
  /** How many tries have failed, in any tab. */
  readonly tries: number
  /** How many were given up for a new one. */
  readonly restarts?: number
  /** Why the last one failed. */
  readonly error?: unknown
  /** The milliseconds of its backoff or its pause. */
  readonly wait?: number
  /** How many of them, from the first on, were answered with a 409. */
  readonly conflicts?: number | undefined
  /** No tab can have sent it before the present try. */
  readonly isUntried?: boolean
}

/** The life after an event, or nothing if the write has ended. */
export function lifeAfter(life: Life, event: LifeEvent): Life | undefined {
  const result = TABLE[event][life.phase]
  if (result === 'ended') return
  if (result === 'again') return { ...life, restarts: (life.restarts ?? 0) + 1, isUntried: false }
  return result === life.phase ? life : { ...life, phase: result }
}
