import type { HistoryEntry } from './history'

/** What `history.state` holds. The names are stored with entries, and outlive a release. */
export interface Stored {
  /** The scroll position is kept under it. */
  readonly ulmusKey: string
  /** The place in the history, which tells how far a back or forward went. */
  readonly ulmusIndex: number
  readonly state: unknown
}

export interface Write {
  readonly entry: HistoryEntry
  readonly stored: Stored
  readonly address: URL
  readonly adds: boolean
}

/** Writes to the browser's history as fast as it allows. */
export interface HistoryWriter {
  readonly write: (write: Write) => void
  /** The newest write that the browser has yet to get. */
  readonly waiting: () => Write | undefined
  readonly flush: () => void
  readonly drop: () => void
}

// Safari throws past 100 writes in 30 seconds, or in 10. Firefox throws past its own limit, and
// Chromium ignores every navigation after 200 in 10 seconds. These figures stay under all three.
const BURST = 30
const INTERVAL = 450
/** Other code may have used up the limit. It ends within this many milliseconds. */
const GIVE_UP_AFTER = 32_000

export function createHistoryWriter(): HistoryWriter {
  let queue: Write[] = []
  let timer: ReturnType<typeof setTimeout> | undefined
  /** When the writes so far will have been paid for. */
  let paidAt = 0
  /** When the browser began to refuse the first write in the queue. */
  let refusedAt: number | undefined
  const mayRetry = (): boolean =>
    performance.now() - (refusedAt ??= performance.now()) < GIVE_UP_AFTER

  const accepted = ({ stored, address, adds }: Write): boolean => {
    paidAt = Math.min(Math.max(paidAt, performance.now()), performance.now() + BURST * INTERVAL)
    paidAt += INTERVAL
    try {
      history[adds ? 'pushState' : 'replaceState'](stored, '', address)
    } catch (error) {
      if ((error as Error).name === 'SecurityError' && mayRetry()) return false
      drop()
      throw error
    }
    return history.state?.ulmusKey === stored.ulmusKey && location.href === address.href
  }

  const drop = (): void => {
    clearTimeout(timer)
    timer = undefined
    queue = []
    refusedAt = undefined
  }

  const flush = (): void => {
    while (queue.length && accepted(queue[0])) {
      queue.shift()
      refusedAt = undefined
    }
    if (!queue.length || !mayRetry()) return drop()
    clearTimeout(timer)
    timer = setTimeout(flush, INTERVAL)
  }

  return {
    write(write) {
      const replaced = write.adds ? undefined : queue.pop()
      queue.push(replaced?.adds ? { ...write, adds: true } : write)
      if (write.adds || (!timer && paidAt - performance.now() < BURST * INTERVAL)) flush()
      else timer ??= setTimeout(flush, INTERVAL)
    },
    waiting: () => queue.at(-1),
    flush,
    drop,
  }
}
