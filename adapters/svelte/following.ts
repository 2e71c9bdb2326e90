import { untrack } from 'svelte'
import { run as watch } from 'svelte/legacy'
import { createSubscriber } from 'svelte/reactivity'
import { type DeferredProgram } from '../core/deferred-program'

/** A reactive value, like those of `svelte/reactivity`. */
export interface Current<Value> {
  readonly current: Value
}

/**
 * A value that follows a subscription. `source` is run again when what it reads changes, and gives
 * the subscription to hold from then on. On a server, nothing is subscribed to.
 */
export function following<Value>(read: () => Value, source: () => Subscription): Current<Value> {
  let redraw = (): void => {}
  const track = createSubscriber((update) => void (redraw = update))
  /** The first and the last value read since the last redraw. They differ if a prop has changed. */
  let shown: readonly Value[] = []
  const check = (): void => {
    try {
      const value = untrack(read)
      if (shown.length && shown.every((one) => Object.is(one, value))) return
    } catch {
      // The component may be about to leave. If it stays, it meets the error as it is drawn.
    }
    shown = []
    untrack(redraw)
  }
  let held: (Subscription & { readonly hold: () => void }) | undefined
  // Runes need the compiler. This is the one effect that plain code can make without a component of its own.
  watch(() => {
    const next = source()
    if (!held || held.key !== next.key) {
      const start = (): (() => void) => {
        // A listener of its own, since the last subscription ends only a microtask later.
        const end = next.subscribe(() => check())
        check()
        return end
      }
      held = { ...next, hold: createSubscriber(start) }
    }
    held.hold()
  })
  return {
    get current() {
      track()
      const value = read()
      if (!shown.includes(value)) shown = [...shown.slice(0, 1), value]
      return value
    },
  }
}

interface Subscription {
  readonly key?: unknown
  readonly subscribe: (listener: () => void) => () => void
}

/** A program runs while it is subscribed to. */
export const lifeOf = <State, Action, Attrs>(
  run: DeferredProgram<State, Action, Attrs>,
): Subscription => ({
  key: run,
  subscribe(listener) {
    run.subscribe(listener)
    run.start()
    return run.stop
  },
})
