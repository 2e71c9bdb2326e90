import type { AnyAction, Dispatch, EffectContext, InputOf, Key } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'

/** What `onIterable` tells: any number of values, and then `done` or `error`. */
export type IterableEvent<Value> =
  | { readonly type: 'value'; readonly value: Value }
  | { readonly type: 'done' }
  | { readonly type: 'error'; readonly error: unknown }

/** The `start` of an `onIterable`. The test kit runs its `iterate` against a model server. */
export interface Iterating {
  readonly iterate: (input: never, context: EffectContext) => AsyncIterable<unknown>
}

/**
 * A subscription to the values of `iterate(input, { signal })`. It restarts when `key` or `input`
 * changes. When it stops, the signal is aborted and the iterator is closed.
 */
export function onIterable<Value, Action extends AnyAction, Input = unknown>(
  options: {
    readonly key: Key
    readonly iterate: (input: Input, context: EffectContext) => AsyncIterable<Value>
  } & InputOf<Input>,
  toAction: (event: IterableEvent<Value>) => Action,
): Sub<Action> {
  const { key, iterate } = options
  const start = (dispatch: Dispatch<IterableEvent<Value>>, input: unknown): (() => void) => {
    const controller = new AbortController()
    const { signal } = controller
    let open: AsyncIterator<Value> | undefined
    // Not `for await`, which could close a silent source only once it had given another value.
    const pump = async (): Promise<void> => {
      const iterator = (open = iterate(input as Input, { signal })[Symbol.asyncIterator]())
      while (!signal.aborted) {
        const step = await iterator.next()
        if (step.done) return
        dispatch({ type: 'value', value: step.value })
      }
    }
    const finish = (event: IterableEvent<Value>): void => {
      open = undefined
      dispatch(event)
    }
    pump().then(
      () => finish({ type: 'done' }),
      (error) => finish({ type: 'error', error }),
    )
    return () => {
      controller.abort()
      // As with a cancelled effect, nothing is reported from here on.
      Promise.resolve(open?.return?.()).catch(() => {})
    }
  }
  Object.assign(start, { iterate } satisfies Iterating)
  return Sub.map(toAction, Sub.from({ key, input: options.input as unknown, start }))
}
