/**
 * Whether an error looks like a mistake in the code, and not like a failure of the world. `fetch`
 * throws a TypeError for the network too, in each engine's own words.
 */
export const isSlip = (error: unknown): boolean =>
  error instanceof ReferenceError ||
  (error instanceof TypeError && !/fetch|network|load failed|terminated/i.test(error.message))
