/** Work that may have to wait. Written so, it stays synchronous for as long as nothing does. */
export type Run<Value = void> = Generator<PromiseLike<unknown>, Value, unknown>

export function drive<Value>(run: Run<Value>, step = run.next()): Value | Promise<Value> {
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
