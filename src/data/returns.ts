import type { Dispatch } from '../index'
import { host, hosted } from '../part'

/** Tells the time whenever the user comes back to the window, or the network does. */
export const watchReturns = /* @__PURE__ */ hosted(function watchReturns(
  dispatch: Dispatch<number>,
): (() => void) | void {
  const own = host
  if (own) return own.onReturn(() => dispatch(own.now()))
  if (typeof document === 'undefined') return
  const tell = (): unknown => document.hidden || dispatch(Date.now())
  // `visibilitychange` bubbles to the window.
  const types = ['focus', 'visibilitychange', 'online']
  for (const type of types) window.addEventListener(type, tell)
  return () => types.forEach((type) => window.removeEventListener(type, tell))
})
