import type { Clock } from '../virtual-world'

/** What a page has given to `setTimeout` and `requestAnimationFrame`. */
export interface Timers {
  readonly schedule: (work: () => void, ms: number, isFrame?: boolean) => number
  readonly cancel: (id: number) => void
  readonly hasDue: () => boolean
  /** Removes and gives the timers of the next round, except those that are cancelled meanwhile. */
  readonly takeDue: () => Iterable<() => void>
  /** How many rounds run before the user's next step. A widget may ask for a frame in each frame. */
  readonly maxRounds: number
  /** The page's time in milliseconds: the story's, and that which its transitions have taken. */
  readonly now: () => number
}

interface Timer {
  readonly work: () => void
  /** On the story's clock. */
  readonly due: number
  /** For a short timer, when it ends in the time that transitions have taken. */
  readonly end: number
}

/** The longest timer that a user is taken to wait for, as for a transition or a debounce. */
export const SHORT_TIMER = 500

/** A second of frames is enough for any transition. Without those, a few frames settle a widget. */
const ROUNDS = { withTransitions: 60, without: 6 }

/** With `endsTransitions`, short timers run in order before the next step, and the story's clock stays. */
export function createTimers(clock: Clock, endsTransitions: boolean): Timers {
  const timers = new Map<number, Timer>()
  let lastId = 0
  let waited = 0
  const due = (): [number, Timer][] => [...timers].filter(([, timer]) => timer.due <= clock.time)

  return {
    maxRounds: endsTransitions ? ROUNDS.withTransitions : ROUNDS.without,
    now: () => clock.time + waited,
    schedule(work, ms, isFrame) {
      const isShort = endsTransitions && ms <= SHORT_TIMER
      timers.set(++lastId, {
        work,
        due: clock.time + (isShort || isFrame ? 0 : ms),
        end: waited + (isShort ? ms : 0),
      })
      return lastId
    },
    cancel: (id) => void timers.delete(id),
    hasDue: () => due().length > 0,
    *takeDue() {
      const ready = due()
      if (ready.length) waited = Math.max(waited, Math.min(...ready.map(([, { end }]) => end)))
      for (const [id, { work, end }] of ready) if (end <= waited && timers.delete(id)) yield work
    },
  }
}
