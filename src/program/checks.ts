import { actionName } from './action-name'
import type { Source } from './subscription'

/** Explains an `init` or `update` that did not return `[state, effect]`. Development only. */
export function checkNext(next: unknown, ...action: [] | [unknown]): void {
  if (Array.isArray(next) && Array.isArray(next[1])) return
  const source = action.length ? `For the action "${actionName(action[0])}", update` : 'init'
  const found = Array.isArray(next) ? 'no effect' : next === undefined ? 'nothing' : 'a bare value'
  throw new TypeError(
    `${source} returned ${found}. Return [state, effect], with Effect.none() when there is no work to do.`,
  )
}

/** Explains an `Effect.from` without its function. Development only. */
export function checkRun(run: unknown, fields: string): void {
  if (typeof run === 'function') return
  const hint = (run as PromiseLike<unknown> | undefined)?.then
    ? ' It got a promise, which has started already: pass the function, and its argument as input.'
    : ''
  throw new TypeError(`Effect.from needs an action, or a function as ${fields}.${hint}`)
}

let asynchronous: WeakSet<object> | undefined

/** Explains, once, a `func` that gave a promise. Development only. */
export function checkSynchronous(run: { readonly name: string }, value: unknown): void {
  if (!(value instanceof Promise) || asynchronous?.has(run)) return
  ;(asynchronous ??= new WeakSet()).add(run)
  console.error(
    `Ulmus: ${run.name || 'A function'} returned a promise, and func does not wait for one. Write Effect.from({ promise, then }) in place of { func, done }.`,
  )
}

/** Explains a member of the subscriptions that is not one. Development only. */
export function checkSource(source: unknown): void {
  if ((source as Source).createRunner) return
  throw new TypeError(
    `subscriptions returned a ${typeof source} that is not a subscription. Build each with Sub.from or Sub.every.`,
  )
}

/** Explains an action of the app's own that has the type of a part's. Development only. */
export function checkPartAction(action: object, field: string): void {
  if ('action' in action) return
  throw new TypeError(
    `The action "${actionName(action)}" clashes with the actions of the part in "${field}", which have that type. Rename the action.`,
  )
}

export const explainUnheard = (message: unknown): string =>
  `No ancestor hears the message "${actionName(message)}". List its type in the hears of the sender's parent, or of one above.`

/** The actions that were wrapped for a child and have yet to reach it, with its field. */
let unclaimed: WeakMap<object, string> | undefined
let reported: Set<string> | undefined

export const noteWrapped = (action: object, field: string): void =>
  void (unclaimed ??= new WeakMap()).set(action, field)

export const claim = (action: unknown): void => void unclaimed?.delete(action as object)

/** After an `update`, explains a child's action that it did not pass on. Development only. */
export function checkClaimed(action: unknown): void {
  const field = unclaimed?.get(action as object)
  if (field === undefined || reported?.has(field)) return
  ;(reported ??= new Set()).add(field)
  console.error(
    `Ulmus: The action "${actionName(action)}" did not reach the child in "${field}". Run the program that its embed returns: ${field}.embed({ init, update }).`,
  )
}
