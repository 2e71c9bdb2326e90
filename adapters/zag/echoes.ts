/** A machine takes one microtask to hear an event and one to tell its watchers. This allows four of each. */
const GENERATIONS = 8

/** Tells what the user did from what a machine does to follow its props. */
export interface Echoes {
  /** Notes that the user is at work, so the props that change in this task are the answer to that. */
  readonly engage: () => void
  /** Runs the work of following new props. Unless the user caused them, it calls no callback. */
  readonly follow: (work: () => void) => void
  /** Gives the props with callbacks that keep quiet about echoes. */
  readonly filter: <Props extends object>(props: Props) => Props
}

/** `failed` gets what a callback throws, which would otherwise stop the machine in mid-step. */
export function createEchoes(failed: (error: unknown) => void): Echoes {
  let engaged = false
  let depth = 0

  function engage(): void {
    if (engaged) return
    engaged = true
    setTimeout(() => (engaged = false))
  }

  // Microtasks run in order. So those that are queued between two marks run between the marks'
  // successors, and a user's event that was queued before or after them is still heard.
  function mark(step: 1 | -1, generations: number): void {
    depth += step
    if (generations) queueMicrotask(() => mark(step, generations - 1))
  }

  function follow(work: () => void): void {
    if (engaged) return work()
    mark(1, GENERATIONS)
    try {
      work()
    } finally {
      mark(-1, GENERATIONS)
    }
  }

  function filter<Props extends object>(props: Props): Props {
    const filtered = { ...props } as Record<string, unknown>
    for (const [name, callback] of Object.entries(props)) {
      if (typeof callback !== 'function' || !/^on[A-Z]/.test(name)) continue
      filtered[name] = (...details: unknown[]): unknown => {
        if (depth) return
        engage()
        try {
          return callback(...details)
        } catch (error) {
          failed(error)
        }
      }
    }
    return filtered as Props
  }

  return { engage, follow, filter }
}
