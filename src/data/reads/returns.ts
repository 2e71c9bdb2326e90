import type { Dispatch } from '../../index'
import { host, hosted } from '../../part'
import type { Step } from '../state/cache'

/** Tells whenever the user comes back to the window, or the network does. */
export const watchReturns = /* @__PURE__ */ hosted(function watchReturns(
  dispatch: Dispatch<Step>,
): (() => void) | void {
  const own = host
  const tell = (isOnline?: boolean): void =>
    dispatch({ type: 'returned', time: (own ?? Date).now(), ...(isOnline && { isOnline }) })
  if (own) return own.onReturn(tell)
  if (typeof document === 'undefined') return
  const listener = ({ type }: Event): unknown => document.hidden || tell(type === 'online')
  // `visibilitychange` bubbles to the window.
  const types = ['focus', 'visibilitychange', 'online']
  for (const type of types) window.addEventListener(type, listener)
  return () => types.forEach((type) => window.removeEventListener(type, listener))
})
