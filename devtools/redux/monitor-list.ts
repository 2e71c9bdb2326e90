import { actionName } from '../../src/program/action-name'
import { altersHistory, type DebuggerOptions } from './debugger-options'
import { nameEffect } from '../../src/history/describe-effect'
import type { Monitor } from './extension'
import { SET_STATE, shownPosition, stateAt, type Step, stepName } from '../../src/history/history'
import { messageOf } from '../../src/history/print-value'
import { maskSecrets, masksShown } from '../../src/history/secrets'
import { pack } from '../../src/history/shared-parts'
import { startedAt } from '../../src/history/step-work'
import type { Recorder } from '../recorder'
import { createLabeller } from '../step-label'
import { createEncoder, type Json } from '../../src/history/value-json'

/** The page's copy of the monitor's list: the steps that filters and `maxAge` let it show. */
export interface MonitorList {
  /** Sends the whole history. */
  readonly replace: () => void
  /** Sends the newest step, if it is news. */
  readonly extend: () => void
  readonly stepsWhere: (fits: (id: number) => boolean) => Step[]
  /** The monitor's index for an action's id, or -1. Index 0 is the state that the list starts with. */
  readonly indexOf: (id: number) => number
  /** The position in the history of the state at one of the monitor's indexes. */
  readonly positionAt: (index: number) => number
  readonly lastIndex: () => number
}

export function createMonitorList(
  recorder: Recorder,
  monitor: Monitor,
  options: DebuggerOptions & { readonly maxAge: number },
): MonitorList {
  const { history } = recorder
  const labelAt = createLabeller(recorder)
  const { maxAge, actionsAllowlist, actionsDenylist, predicate } = options
  const { actionSanitizer, stateSanitizer } = options
  const patterns = [actionsAllowlist ?? actionsDenylist ?? []]
    .flat()
    .map((text) => new RegExp(text))
  const ids = new WeakMap<Step, number>()
  let nextId = 1
  let rows: Step[] = []
  let newest: Step | undefined

  /** A fault in a sanitizer or a filter goes to the monitor, never to the app. */
  const attempt = <Value>(work: () => Value, fallback: Value): Value => {
    try {
      return work()
    } catch (error) {
      monitor.error(`A step could not be shown: ${messageOf(error)}`)
      return fallback
    }
  }

  const isShown = (step: Step, index: number): boolean =>
    !step.cause ||
    attempt(() => {
      const names = (): string[] => [stepName(step), labelAt(index + 1).name]
      const listed = patterns.some((pattern) => names().some((name) => pattern.test(name)))
      return (
        listed === !!actionsAllowlist && (!predicate || predicate(step.state, step.cause!.action))
      )
    }, true)

  const idOf = (step: Step): number => {
    if (!ids.has(step)) ids.set(step, nextId++)
    return ids.get(step)!
  }

  type Encode = (value: unknown) => Json
  const showState = (encode: Encode, state: unknown, index: number): Json =>
    attempt(() => encode(stateSanitizer ? stateSanitizer(state, index) : state), null)

  // The wrapper gives every shape of action a name, and keeps it whole for an export.
  const showAction = (encode: Encode, step: Step): object => {
    const { cause, effect, error } = step
    if (!cause) return { type: SET_STATE, effects: [] }
    return attempt<object>(
      () => {
        const action = actionSanitizer ? actionSanitizer(cause.action, idOf(step)) : cause.action
        // What a sanitizer takes out of an action, such as a password, is likely an effect's input.
        const isWhole = action === cause.action
        // The inputs of a label and of a subscription come from the state and from earlier actions.
        const hasInputs = !actionSanitizer && !stateSanitizer
        const position = history.steps.lastIndexOf(step) + 1
        const effects = encode([
          ...nameEffect(effect, isWhole),
          ...nameEffect(startedAt(history, position), hasInputs),
        ])
        const { name, input, outcome } = labelAt(position)
        const label = [name, hasInputs && input(), outcome].filter(Boolean).join(' ')
        return {
          type: name === stepName(step) ? actionName(action) : label,
          action: encode(action),
          effects,
          ...(error && { error }),
        }
      },
      { type: stepName(step) },
    )
  }

  /** What may leave the page, of actions and states in the order they arose. */
  const outgoing = (values: readonly (object | Json)[]): readonly Json[] =>
    masksShown(history.secrets)
      ? maskSecrets(values as Json[], history.secrets, history.passwords).values
      : (values as Json[])
  const packAction = (shown: Json): { type?: string } =>
    Object.fromEntries(Object.entries(shown!).map(([key, member]) => [key, pack(member)]))

  const positionAt = (index: number): number =>
    !rows.length
      ? history.steps.length
      : index
        ? history.steps.indexOf(rows[index - 1]) + 1
        : history.steps.indexOf(rows[0])

  const replace = (): void => {
    const encode = createEncoder()
    rows = history.steps.filter(isShown).slice(1 - maxAge)
    newest = history.steps.at(-1)

    const stagedActionIds = [0, ...rows.map(idOf)]
    const start = { action: { type: '@@INIT' }, timestamp: rows[0]?.time ?? Date.now() }
    const shown = outgoing([
      showState(encode, stateAt(history, positionAt(0)), 0),
      ...rows.flatMap((step, index) => [
        showAction(encode, step),
        showState(encode, step.state, index + 1),
      ]),
    ])
    const actions = rows.map(({ time }, index) => ({
      action: packAction(shown[index * 2 + 1]),
      timestamp: time,
    }))
    const computedStates = stagedActionIds.map((_, index) => ({ state: pack(shown[index * 2]) }))
    const later = new Set(history.steps.slice(shownPosition(history)))

    monitor.init(computedStates[0].state, {
      actionsById: Object.fromEntries(
        [start, ...actions].map((entry, index) => [
          stagedActionIds[index],
          { type: 'PERFORM_ACTION', ...entry },
        ]),
      ),
      computedStates,
      stagedActionIds,
      skippedActionIds: rows.filter(({ skipped }) => skipped).map(idOf),
      currentStateIndex: rows.filter((step) => !later.has(step)).length,
      nextActionId: nextId,
      isPaused: history.paused,
      isLocked: history.locked,
      ...((altersHistory(options) || masksShown(history.secrets)) && { altered: true }),
    })
  }

  const extend = (): void => {
    const step = history.steps.at(-1)
    if (step === newest) return
    newest = step
    if (step && !history.paused && isShown(step, history.steps.length - 1)) {
      const encode = createEncoder()
      // The monitor numbers the action and trims its list in the same way.
      idOf(step)
      if (rows.push(step) >= maxAge) rows.shift()
      // The state before tells which texts are secret, and is not sent.
      const before = masksShown(history.secrets)
        ? encode(stateAt(history, history.steps.length - 1))
        : null
      const [, shown, state] = outgoing([
        before,
        showAction(encode, step),
        showState(encode, step.state, rows.length),
      ])
      const action = packAction(shown)
      monitor.send({ type: action.type || 'action', action, timestamp: step.time }, pack(state))
    }
    // Steps that the monitor does not show have pushed out one that it does.
    if (rows.length && !history.steps.includes(rows[0])) replace()
  }

  return {
    replace,
    extend,
    positionAt,
    stepsWhere: (fits) => rows.filter((step) => fits(idOf(step))),
    indexOf: (id) => [0, ...rows.map(idOf)].indexOf(id),
    lastIndex: () => rows.length,
  }
}
