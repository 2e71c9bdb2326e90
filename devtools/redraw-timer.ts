import type { Step } from '../src/history/history'

/**
 * Times what a step's listeners do at once, and the microtask in which a view layer then draws.
 * Steps that come together share one redraw, which counts for the last of them.
 */
export function createRedrawTimer(): (took: Step['took'], notify: () => void) => void {
  let last: Step['took']
  return (took, notify) => {
    if (!took || took.redraw !== undefined) return notify()
    if (!last) {
      queueMicrotask(() => {
        const began = performance.now()
        // This joins the queue behind the redraw.
        queueMicrotask(() => {
          last!.redraw = (last!.redraw ?? 0) + performance.now() - began
          last = undefined
        })
      })
    }
    last = took
    const began = performance.now()
    notify()
    took.redraw = performance.now() - began
  }
}
