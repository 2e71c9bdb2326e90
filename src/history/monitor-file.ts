import { memberOf } from './changes'
import { SET_STATE } from './history'
import type { RecordedStep, Recording } from './recording'
import { unpack } from './shared-parts'
import { isJsonObject, type Json, type JsonObject } from './value-json'

/** The monitor holds an action as `{ type: name, action, effects }`. Any other is taken as it is. */
function unwrap(shown: Json): Json | undefined {
  if (!isJsonObject(shown) || !Array.isArray(shown.effects)) return shown
  if ('action' in shown) return unpack(shown.action)
  return shown.type === SET_STATE ? undefined : shown
}

/** Reads the list of actions that the Redux enhancer exports. */
export const readActions = (actions: readonly Json[], start: Json | undefined): Recording => ({
  start,
  steps: actions.map((shown) => ({ action: unwrap(shown) ?? shown, state: undefined })),
})

/** Reads the monitor's own copy of a history, which it calls a lifted state. */
export function readLiftedState(lifted: JsonObject): Recording {
  const { actionsById, computedStates, stagedActionIds, skippedActionIds } = lifted
  const stateAt = (index: number): Json => {
    const state = memberOf(memberOf(computedStates, index), 'state')
    if (state === undefined) throw new Error(`state ${index} is missing`)
    return unpack(state)
  }
  if (!Array.isArray(stagedActionIds)) throw new Error('stagedActionIds is not a list')
  const skipped = new Set(Array.isArray(skippedActionIds) ? skippedActionIds : [])

  const steps = stagedActionIds.slice(1).map((id: number, index): RecordedStep => {
    const entry = memberOf(actionsById, id)
    const shown = memberOf(entry, 'action')
    if (shown === undefined) throw new Error(`action ${id} is missing`)
    return {
      action: unwrap(shown),
      state: stateAt(index + 1),
      time: memberOf(entry, 'timestamp'),
      skipped: skipped.has(id),
    }
  })
  return { start: stateAt(0), steps }
}
