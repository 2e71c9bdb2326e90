import { explainLoop } from './checks/checks'
import { releaseControls } from './dom/controls'
import { ancestry, Flag, type Instance, type RootInstance } from './dom/instance'
import { MAX_ROUNDS } from './vnode/limits'
import { collectErrors, fail, reportUncaught } from './dom/errors'
import { pass } from './patch/pass'

/** What can be redrawn by itself, and how: mounted roots, and isolated components. */
export const redrawers = new Map<Instance, () => void>()
/** Mounts that choose their own time for a redraw, and wait for it. */
export const postponed = new Set<Instance>()
export const mounts = new Set<Instance>()

let pending = new Set<Instance>()
/** Those of the current round that have not had their turn. */
let due = pending
let flushing = false

function book(instance: Instance): void {
  const isBooked = pending.size
  pending.add(instance)
  if (isBooked) return
  // In Chromium a promise's microtask is several times cheaper than queueMicrotask's.
  void Promise.resolve().then(() => {
    try {
      flushPending()
    } catch (error) {
      reportUncaught(error)
    }
  })
}

export function invalidate(instance: RootInstance): void {
  instance.flags |= Flag.Dirty
  if (instance.onInvalidate) instance.onInvalidate()
  else if (redrawers.has(instance)) book(instance)
}

/** After an event: redraws every mount, and whatever the event was inside, memoized or not. */
export function redrawAround(listener: Instance, target: Instance | undefined): void {
  mounts.forEach(invalidate)
  for (let at: Instance | null = listener; at; at = at.parent) invalidate(at)
  for (let at = target; at && at !== listener; at = at.parent!) invalidate(at)
}

/** Redraws every mount and every root component, before the next paint. */
export function redraw(): void {
  for (const instance of redrawers.keys()) invalidate(instance)
}

/** Takes an instance's turn in this round. Returns whether it needs its redraw. */
export const claim = (instance: Instance): unknown =>
  due.delete(instance) && instance.flags & Flag.Dirty

function redrawPending(): void {
  for (let round = 0; pending.size; round++) {
    due = pending
    pending = new Set()
    for (const instance of due) {
      if (round === MAX_ROUNDS) {
        const last = [...due].at(-1)!
        fail(
          last,
          new Error(
            process.env.NODE_ENV !== 'production' ? explainLoop(last, round) : 'Redraw loop',
          ),
        )
        return pending.clear()
      }
      // Outer ones go first, because they may redraw or remove those inside.
      for (const at of ancestry(instance).reverse()) if (claim(at)) redrawers.get(at)?.()
    }
  }
  releaseControls()
}

function flushPending(): void {
  // In the middle of a patch, the redraws are left to the round or the microtask that follows.
  if (pass || flushing) return
  flushing = true
  try {
    collectErrors(redrawPending)
  } finally {
    flushing = false
  }
}

/** Does the pending redraws now. If a view or a hook throws, it finishes and then throws the error. */
export function flush(): void {
  postponed.forEach(book)
  postponed.clear()
  flushPending()
}
