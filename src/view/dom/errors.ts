import { ancestry, Flag, type Instance } from './instance'

/** The components that hear the errors of everything inside them. */
export const errorListeners = new WeakMap<Instance, ((error: unknown) => void) | undefined>()

let errors: unknown[] | undefined

export function reportUncaught(error: unknown): void {
  queueMicrotask(() => {
    throw error
  })
}

/**
 * An error never unwinds a patch, so the instances always match the DOM. It goes to the nearest
 * component that listens, or is thrown at the end. The next redraw tries the same place again.
 */
export function fail(instance: Instance, error: unknown): void {
  let onError
  for (const at of ancestry(instance)) {
    at.flags |= Flag.Dirty
    onError ??= errorListeners.get(at)
  }
  try {
    if (!onError) throw error
    onError(error)
  } catch (thrown) {
    if (errors) errors.push(thrown)
    else reportUncaught(thrown)
  }
}

export function attempt<Value>(instance: Instance, work: () => Value): Value | undefined {
  try {
    return work()
  } catch (error) {
    fail(instance, error)
  }
}

/** Does all of the work, then throws the first error and reports the others as uncaught. */
export function collectErrors(work: () => void): void {
  const outer = errors
  const own: unknown[] = (errors = [])
  try {
    work()
  } finally {
    errors = outer
  }
  if (!own.length) return
  own.slice(1).forEach(reportUncaught)
  throw own[0]
}
