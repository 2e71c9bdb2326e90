// A state can be restored without the submit or the checks that it was waiting for. They must still end.
import { Effect, type Next, type Sub } from '../index'
import { during, tracked, unlessTracked } from '../part'
import { type AnyState, type FormAction, restartsOf } from './state'

type Action = FormAction<object>
type Step = Next<AnyState, Action, unknown>

const INTERRUPTED = 'The form was interrupted, and may not have been sent.'

const isChecking = ({ checking }: AnyState): boolean => Object.keys(checking).length > 0

const isWaiting = (state: AnyState): boolean =>
  state.status !== 'editing' || isChecking(state) || state.meanwhile === 'excused'

const nameOf = ({ id }: AnyState): string => `form ${id}`

/** Marks the effect that a state waits for, so that `watchWork` finds it running. */
export const trackWork = ([state, effect]: Step): Step => [
  state,
  effect.length && isWaiting(state) ? tracked(nameOf(state), effect) : effect,
]

/** A submit may have reached the server, so it fails and is not sent again. A check is made again. */
export function watchWork(state: AnyState): Sub<Action, never> {
  if (!isWaiting(state)) return []
  const endings: (Action | false)[] = [
    state.meanwhile === 'excused' && { type: 'finished' },
    state.status !== 'editing' && {
      type: 'failed',
      error: new Error(INTERRUPTED),
      ...restartsOf(state),
    },
    isChecking(state) && { type: 'restored' },
  ]
  const effect: Effect<Action> = endings.flatMap((action) =>
    action ? Effect.from({ action }) : [],
  )
  return during('work', null, unlessTracked(nameOf(state), effect)) as Sub<Action, never>
}
