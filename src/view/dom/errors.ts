import { ancestry, Flag, type Instance } from './instance'

/** The components that hear the errors of everything inside them. */
export const errorListeners = new WeakMap<Instance, ((error: unknown) => void) | undefined>()

/** Those that also hear what is thrown outside a patch, by an event handler or after an `await`. */
export const lateListeners = new WeakMap<Instance, ((error: unknown) => void) | undefined>()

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

/** Such an error leaves the page whole, so it passes every boundary. With no listener it is thrown. */
export function failLate(instance: Instance, error: unknown): void {
  const listener = ancestry(instance).find((at) => lateListeners.get(at))
  if (!listener) throw error
  lateListeners.get(listener)!(error)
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
