/**
 * Work that may have to wait. Unlike an async function, it stays synchronous until it yields a
 * promise.
 */
export type Coroutine<Value = void> = Generator<PromiseLike<unknown>, Value, unknown>

export function runCoroutine<Value>(
  run: Coroutine<Value>,
  step = run.next(),
): Value | Promise<Value> {
  if (step.done) return step.value
  return (async () => {
    let now: IteratorResult<PromiseLike<unknown>, Value> = step
    while (!now.done) {
      now = await now.value.then(
        (value) => run.next(value),
        (error) => run.throw(error),
      )
    }
    return now.value
  })()
}

/**
 * Resolves in a later task, even under fake timers. Until a task ends, Node keeps whatever has a
 * `WeakRef` or a finalizer, as each request and signal does, so a long search must pause now and then.
 */
export function nextTask(): Promise<void> {
  // Jest's jsdom has none.
  if (typeof MessageChannel === 'undefined') return Promise.resolve()
  const { port1, port2 } = new MessageChannel()
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close())
    port2.postMessage(null)
  })
}
