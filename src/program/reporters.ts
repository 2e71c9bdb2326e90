// A view has only `dispatch` from its running program, so that also leads to the program's `onError`.
import type { Dispatch } from './effect'
import type { ErrorContext } from './program'

export type Reporter = (error: unknown) => void

export const reporters = /* @__PURE__ */ new WeakMap<object, Reporter | undefined>()

type OnError = (error: unknown, context: ErrorContext<never>) => void

/** What each `onError` has last thrown itself. */
const rethrown = /* @__PURE__ */ new WeakMap<OnError, { readonly error: unknown }>()

/**
 * The function that gives the errors of views to `onError`, if there is one. `wrapped` is what a
 * `transformProgram` has put in its place.
 */
export const viewReporter = (
  onError: OnError | undefined,
  wrapped: OnError | undefined = onError,
): Reporter | undefined =>
  wrapped &&
  ((error) => {
    // What `onError` itself has thrown may be caught again further out.
    const last = rethrown.get(onError ?? wrapped)
    if (last && last.error === error) throw error
    try {
      wrapped(error, { phase: 'view', action: undefined })
    } catch (thrown) {
      rethrown.set(onError ?? wrapped, { error: thrown })
      throw thrown
    }
  })

/**
 * For a part whose `draw` catches an error: the function that gives it to the `onError` of the
 * program which this `dispatch` leads to. There is none if the program has no `onError`.
 */
export const reporterOf = (dispatch: Dispatch<never>): Reporter | undefined =>
  reporters.get(dispatch)

/** For a `dispatch` that is made from another. */
export function passReporter(parent: Dispatch<never>, child: Dispatch<never>): void {
  const report = reporters.get(parent)
  if (report) reporters.set(child, report)
}
