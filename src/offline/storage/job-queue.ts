/** The browser's storage answers later, and a test's stand-in at once. */
export type Soon<Value> = Value | Promise<Value>

export const after = <Value, Next>(
  soon: Soon<Value>,
  next: (value: Value) => Soon<Next>,
): Soon<Next> => (soon instanceof Promise ? soon.then(next) : next(soon))

/** Runs `job`, and `failed` if that throws or rejects. */
export function attempt<Value>(
  job: () => Soon<Value>,
  failed: (error: unknown) => Soon<Value>,
): Soon<Value> {
  try {
    const done = job()
    return done instanceof Promise ? done.catch(failed) : done
  } catch (error) {
    return failed(error)
  }
}

export type Enqueue = (job: () => Soon<void>, failed: (error: unknown) => void) => void

/** Does each job when the one before has ended. Jobs that need no waiting are done at once. */
export function createJobQueue(): Enqueue {
  let last: Promise<void> | undefined
  return (job, failed) => {
    const done = attempt(() => (last ? last.then(job) : job()), failed)
    if (!done) return
    const own: Promise<void> = done.then(() => void (last === own && (last = undefined)))
    last = own
  }
}
