import { actionName } from '../program/action-name'
import type { Effect } from '../program/effect'
import type { Next } from '../program/program'
import type { Sub } from '../program/subscription'
import type { Passwords } from './passwords'
import { messageOf } from './print-value'
import type { Secrets } from './secrets'

/** One action and what came of it. A step is the same object for as long as it is in the history. */
export interface Step {
  /** Absent where the state changed without a recorded action: by `setState`, or while paused. */
  readonly cause?: { readonly action: unknown }
  readonly time: number
  state: unknown
  effect: Effect<unknown>
  skipped: boolean
  /** The milliseconds that `update`, and then the redraw, took when the action happened. */
  took?: { readonly update: number; redraw?: number }
  /** Why `update` refused the action when it was run again. */
  error?: string | undefined
  /** Fetches the code whose absence was that reason, as of a lazy page. */
  load?: (() => Promise<void>) | undefined
  /** The step whose effect led to this action. */
  askedBy?: Step | undefined
  /** The address that a subscription told of with this action. */
  address?: string | undefined
}

/** A call that had no answer yet when a history was exported. */
export interface Unanswered {
  readonly run: string
  readonly input?: unknown
}

export type Update = (state: unknown, action: unknown) => Next<unknown, unknown>

/** The past of one program. Position 0 is `start`, and position n is the state after n steps. */
export interface History {
  start: unknown
  steps: Step[]
  /** The most steps to keep. Older ones are folded into `start`. */
  limit: number
  /** What is shown instead of the present. It stays, even when its step has been folded. */
  past: { readonly step: Step | undefined; state: unknown } | undefined
  paused: boolean
  locked: boolean
  /** What the tools were told is secret. If there are names, they mask what they show too. */
  secrets?: Secrets | undefined
  passwords?: Passwords | undefined
  /** What `init` did, for as long as `start` is the state that it gave. */
  opening?: Step | undefined
  /** The address at `start`. */
  address?: string | undefined
  /** The calls that an imported history ended in the middle of. */
  unanswered?: readonly Unanswered[] | undefined
  /** The program's own, which tell what work a state starts by itself. */
  subscriptions?: ((state: unknown) => Sub<unknown>) | undefined
}

export const SET_STATE = '@@setState'

export const stepName = ({ cause }: Pick<Step, 'cause'>): string =>
  cause ? actionName(cause.action) : SET_STATE

export const stateAt = (
  { start, steps }: Pick<History, 'start' | 'steps'>,
  position: number,
): unknown => (position ? steps[position - 1].state : start)

export const presentState = (history: History): unknown => stateAt(history, history.steps.length)

export const shownState = (history: History): unknown =>
  history.past ? history.past.state : presentState(history)

export const shownPosition = ({ past, steps }: History): number =>
  past ? steps.indexOf(past.step!) + 1 : steps.length

function trim(history: History): void {
  while (history.steps.length > history.limit) {
    const folded = history.steps.shift()!
    history.start = folded.state
    history.address = folded.address ?? history.address
    // A chain of answers, as from polling, would otherwise keep every state alive.
    history.opening = folded.askedBy = undefined
  }
}

/** The position of the step that asked for this one's effect, if it is still in the history. */
export function askerOf(
  { steps, opening }: Pick<History, 'steps' | 'opening'>,
  { askedBy }: Step,
): number | undefined {
  if (askedBy) return askedBy === opening ? 0 : steps.lastIndexOf(askedBy) + 1 || undefined
}

export function append(
  history: History,
  [state, effect]: Next<unknown, unknown>,
  cause?: Step['cause'],
): void {
  const { steps, paused, past } = history
  const last = steps.at(-1)
  // A pause takes one step however long it lasts, so it never pushes the recording out.
  if (paused && last && !last.cause && !last.skipped && last !== past?.step) last.state = state
  else if (paused) steps.push({ time: Date.now(), state, effect: [], skipped: false })
  else steps.push({ cause, time: Date.now(), state, effect, skipped: false })
  trim(history)
}

/** Shows the state at a position. The last position is the present, which moves on. */
export function show(history: History, position: number): void {
  history.past =
    position < history.steps.length
      ? { step: history.steps[position - 1], state: stateAt(history, position) }
      : undefined
}

/** The address that the program had been told of at a position, if any. */
export const addressAt = (
  { steps, address: first }: History,
  position: number,
): string | undefined =>
  steps.findLast(({ address, skipped }, index) => index < position && address && !skipped)
    ?.address ?? first

/** Replaces everything, and shows the present. */
export function restart(
  history: History,
  start: unknown,
  steps: Step[] = [],
  { opening, address, unanswered }: Pick<History, 'opening' | 'address' | 'unanswered'> = {},
): void {
  Object.assign(history, { start, steps, past: undefined, opening, address, unanswered })
  trim(history)
}

/** Gives a step the outcome of its action on `before`. The effect is noted, never performed. */
export function rerun(step: Step, before: unknown, update: Update): void {
  step.error = step.load = undefined
  if (!step.cause) return
  step.state = before
  step.effect = []
  if (step.skipped) return
  try {
    const next = update(before, step.cause.action)
    if (!Array.isArray(next?.[1])) throw new TypeError('update did not return [state, effect]')
    ;[step.state, step.effect] = next
  } catch (error) {
    step.error = messageOf(error)
    step.load = (error as Pick<Step, 'load'> | undefined)?.load
  }
}

/** Runs the steps again, after some were skipped or moved. */
export function recompute(history: History, update: Update, from: number): void {
  const { steps, past } = history
  for (let index = from; index < steps.length; index++) {
    rerun(steps[index], stateAt(history, index), update)
  }
  if (past?.step) show(history, shownPosition(history))
}

/** Moves a step before another, or to the end. */
export function move(history: History, update: Update, step: Step, before?: Step): void {
  const { steps } = history
  const from = steps.indexOf(step)
  if (from < 0 || step === before) return
  const position = shownPosition(history)
  steps.splice(from, 1)
  const to = before ? Math.max(steps.indexOf(before), 0) : steps.length
  steps.splice(to, 0, step)
  recompute(history, update, Math.min(from, to))
  show(history, position)
}

/** Forgets the skipped steps. */
export function sweep(history: History): void {
  const isKept = ({ skipped }: Step): boolean => !skipped
  const position = history.steps.slice(0, shownPosition(history)).filter(isKept).length
  history.steps = history.steps.filter(isKept)
  show(history, position)
}
