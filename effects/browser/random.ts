import { host } from '../../src/program/host'

/** An effect function that gives a number from 0 up to, but not including, 1. Not for secrets. */
export const random = (): number => (host?.random ?? Math.random)()

/** An effect function that gives a whole number from `min` to `max`, both included. Not for secrets. */
export function randomInt({ min, max }: { readonly min: number; readonly max: number }): number {
  if (![min, max, max - min].every(Number.isSafeInteger) || min > max) {
    throw new RangeError(`randomInt needs whole numbers with min ≤ max, and got ${min} and ${max}.`)
  }
  return min + Math.floor(random() * (max - min + 1))
}
