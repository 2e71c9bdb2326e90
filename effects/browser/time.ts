import type { AnyAction, Dispatch } from '../../src/program/effect'
import { host, hosted } from '../../src/program/host'
import { Sub } from '../../src/program/subscription'

/** An effect function that gives the time, in milliseconds since 1970. */
export const now = /* @__PURE__ */ hosted(function now(): number {
  return (host ?? Date).now()
})

/** An animation frame. Both fields are milliseconds. */
export interface Frame {
  /** On the clock of `performance.now()`. */
  readonly time: number
  /** Since the frame before, or 0 for the first. */
  readonly delta: number
}

function frames(dispatch: Dispatch<Frame>): () => void {
  let last: number | undefined
  const step = (time: number): void => {
    const delta = time - (last ?? time)
    last = time
    // Requested first, so that an action which ends the subscription cancels it.
    handle = requestAnimationFrame(step)
    dispatch({ time, delta })
  }
  let handle = requestAnimationFrame(step)
  return () => cancelAnimationFrame(handle)
}

/** A subscription to every animation frame. */
export const onFrame = <Action extends AnyAction>(
  toAction: (frame: Frame) => Action,
): Sub<Action, 'frame'> => Sub.map(toAction, Sub.from({ key: 'frame', start: frames }))
