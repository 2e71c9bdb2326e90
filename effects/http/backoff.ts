/** How long to wait between tries, in milliseconds. */
export interface Backoff {
  /** The first wait, 500 by default. Each later one doubles. */
  readonly delay?: number | undefined
  /** The longest wait, 30,000 by default. */
  readonly maxDelay?: number | undefined
}

export const MAX_DELAY = 30_000

/** Up to half is taken off at random, so that clients which failed together do not return together. */
export const backoff = (
  earlierWaits: number,
  { delay = 500, maxDelay = MAX_DELAY }: Backoff,
  random = Math.random,
): number =>
  Math.round(Math.min(delay * 2 ** Math.min(earlierWaits, 32), maxDelay) * (1 - random() / 2))
