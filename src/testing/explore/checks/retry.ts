import { printBriefly } from '../../../history/print-value'
import { apply, flushPages } from '../../program/apply'
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import { ImpossibleMove } from '../../program/pending'
import { findControl } from '../../program/screen/address'
import { controlsOf } from '../../program/screen/controls'
import { isDisabled } from '../../program/screen/fields'
import type { Snapshot } from '../../program/screen/tags'
import { simulate } from '../../program/simulation'
import type { Exchange, Subject, Tab } from '../../program/state'
import { PATIENCE } from '../moves/conditions'
import { restingMove } from '../moves/resting'
import { type FinishedCall, isNamed, printExchange, withoutIds } from '../observe/observer'
import { isUserStep, trackTurns } from '../observe/turn'
import type { SearchConfig } from '../options'
import type { CheckContext, Checker } from './checker'

/** A step whose write has failed, and the story up to the rest that followed. */
interface FailedStep {
  readonly story: readonly Move[]
  /** The user's steps at this address. The last one sent the write. */
  readonly steps: readonly Move[]
  readonly write: Exchange
  readonly before: Snapshot
  readonly after: Snapshot
}

/** One way to try again. A control that the failure has brought may send any write. */
interface Attempt {
  readonly moves: readonly Move[]
  readonly takesAnyWrite?: boolean
}

/** How many of the last steps are each tried as the place to start again, such as a menu's button. */
const MAX_RETRACED = 4

/** A page with more new controls than this is another page, on which the user may well go on. */
const MAX_NEW_CONTROLS = 6

/** How many moves the answers to one step may take. */
const MAX_ANSWERS = 10

/** Trying again replays the story, so each kind of failure on a page is tried only until it passes. */
const passed = /* @__PURE__ */ new WeakMap<Subject, Set<string>>()

/** A refusal may be final, and so may a write that the server has applied. */
const mayPass = ({ ok, isWrite, isApplied, last }: FinishedCall): boolean => {
  const status = last?.status ?? 0
  return !ok && isWrite && !isApplied && (status < 400 || status === 429 || status >= 500)
}

/** The moves that use a link, a button or a form which was not there before. */
function newControlMoves({ before, after, steps }: FailedStep): Move[] {
  const { who } = steps.at(-1)!
  return controlsOf(after).flatMap(({ kind, role, name, index }): Move[] => {
    if (kind === 'field' || kind === 'place') return []
    if (findControl(before, { kind, role, name, index })) return []
    return kind === 'form'
      ? [{ type: 'submit', who, on: { kind, name, index }, texts: {} }]
      : [{ type: 'click', who, on: { kind, role, name, index } }]
  })
}

function attemptsFor({ steps }: FailedStep, offered: readonly Move[]): Attempt[] {
  const lengths = new Set([1, 2, 3, MAX_RETRACED, Infinity].map((n) => Math.min(n, steps.length)))
  const retraced = [...lengths].map((length) => steps.slice(-length))
  return [
    ...retraced.map((moves) => ({ moves })),
    // The app may try again by itself.
    { moves: [{ type: 'advance', ms: PATIENCE }, ...steps] },
    ...offered.map((move) => ({ moves: [move], takesAnyWrite: true })),
    ...offered.flatMap((move) => retraced.map((moves) => ({ moves: [move, ...moves] }))),
  ]
}

/** Replays the story in a separate simulation, makes the attempt, and says whether it sent the write. */
function* sendsAgain(
  config: SearchConfig,
  { story, write }: FailedStep,
  { moves, takesAnyWrite }: Attempt,
): Coroutine<boolean> {
  const tab = simulate(config.program, [], config.first)
  const wanted = withoutIds(printExchange(write))
  const isTheWrite = (one: Exchange): boolean =>
    withoutIds(printExchange(one)) === wanted || (!!takesAnyWrite && one.request?.method !== 'GET')
  function* make(move: Move): Coroutine {
    try {
      yield* apply(tab, move)
    } catch (error) {
      if (!(error instanceof ImpossibleMove)) throw error
    }
    yield* flushPages(tab)
  }
  try {
    yield* flushPages(tab)
    for (const move of story) yield* make(move)
    const { exchanges } = (tab.simulation.traffic = { exchanges: [] as Exchange[], deliveries: [] })
    for (const step of moves) {
      let move: Move | undefined = step
      for (let count = 0; move && count < MAX_ANSWERS; count++) {
        yield* make(move)
        if (exchanges.some(isTheWrite)) return true
        move = restingMove(config, tab)
      }
    }
    return false
  } catch {
    // An error proves nothing here. A story that takes these steps will find it, and can be replayed.
    return true
  } finally {
    for (const { driver } of tab.simulation.tabs) driver?.clear()
  }
}

const countDisabled = ({ tags }: Snapshot): number =>
  tags.filter((tag) => /^(button|input)$/.test(tag.name) && isDisabled(tag)).length

function* findDeadEnd(config: SearchConfig, failed: FailedStep): Coroutine<string | undefined> {
  const { steps, write, before, after } = failed
  const { on } = steps.at(-1) as Extract<Move, { type: 'click' }>
  const offered = newControlMoves(failed)
  const isLocked = countDisabled(after) > countDisabled(before)
  const isGone = !isLocked && !findControl(after, on)
  if (offered.length > (isGone ? 0 : MAX_NEW_CONTROLS)) return
  // A new control is probably the way to sign in, and the search knows no password.
  if (offered.length && write.fault === 'expired session') return

  const names = controlsOf(after).map(({ name }) => name)
  const key = withoutIds(`${printExchange(write)} ${write.status}`) + [on.name, isLocked, ...names]
  const known = passed.get(config.program) ?? new Set()
  passed.set(config.program, known)
  if (known.has(key)) return
  for (const attempt of attemptsFor(failed, offered))
    if (yield* sendsAgain(config, failed, attempt)) return void known.add(key)
  const why = isLocked ? 'stays disabled' : isGone ? 'is gone' : 'no longer sends it'
  return `${printExchange(write)} failed, and the user cannot try again: ${printBriefly(on.name)} ${why}.`
}

/** Checks that the user can send a write again after it has failed. */
export function retryChecker({ exempt }: CheckContext, config: SearchConfig, tab: Tab): Checker {
  const turns = trackTurns(tab)
  let steps: Move[] = []
  let pageAtRest: Snapshot | undefined
  let failed: FailedStep | undefined

  return {
    observe({ move, moves, before, after, finishedCalls, isInThisTab, wasQuiet, isQuiet }) {
      failed = undefined
      if (wasQuiet) pageAtRest = before.snapshot
      if (isInThisTab && isUserStep(move)) steps.push(move)
      if (before.address !== after.address || before.loads !== after.loads) steps = []
      turns.observe(move, finishedCalls)
      const turn = isQuiet ? turns.take() : undefined
      if (!turn || !pageAtRest || steps.at(-1) !== turn.moves[0]) return
      if (!/^(click|submit)$/.test(turn.moves[0].type)) return
      // What the search has answered for a function, such as `confirm`, would have to be guessed again.
      if (turn.moves.some(({ type }) => /^(resolve|reject|confirm)$/.test(type))) return
      const writes = turn.calls.filter(({ isWrite }) => isWrite)
      if (!writes.length || !writes.every(mayPass) || isNamed(writes[0].last!, exempt)) return
      const pages = { before: pageAtRest, after: after.snapshot }
      failed = { story: [...moves], steps: [...steps], write: writes[0].last!, ...pages }
    },
    *probe() {
      const last = failed
      failed = undefined
      return last && (yield* findDeadEnd(config, last))
    },
  }
}
