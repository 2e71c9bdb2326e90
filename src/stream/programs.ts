import type { AnyAction, Dispatch } from '../program/effect'
import type { Store } from '../program/program'
import { Sub } from '../program/subscription'
import { createStream, type Stream } from './stream'

function follow<Value>(dispatch: Dispatch<Value>, stream: Stream<Value>): () => void {
  const follower = stream.map(dispatch)
  return () => void follower.end(true)
}

/** A subscription to a stream: its current value, if it has one, and then each new one. */
export const onStream = <Value, Action extends AnyAction>(
  stream: Stream<Value>,
  toAction: (value: Value) => Action,
): Sub<Action, 'stream'> =>
  Sub.map(
    toAction,
    Sub.from<Value, Stream<Value>, 'stream'>({ key: 'stream', input: stream, start: follow }),
  )

/** A stream of a store's state. Ending it unsubscribes from the store. */
export function fromStore<State>(
  store: Pick<Store<State, never>, 'getState' | 'subscribe'>,
): Stream<State> {
  const stream = createStream(store.getState())
  const unsubscribe = store.subscribe(stream)
  stream.end.map((ended) => ended && unsubscribe())
  return stream
}
