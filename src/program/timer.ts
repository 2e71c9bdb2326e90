/** A timer that is asked to wait longer than this, about 25 days, fires at once. */
const LONGEST = 2 ** 31 - 1

/** `setTimeout` for any length of time, `Infinity` too. Returns the function that cancels it. */
export function wait(ms: number, fire: () => void): () => void {
  let timer: ReturnType<typeof setTimeout>
  const rest = (left: number): void => {
    timer = left > LONGEST ? setTimeout(rest, LONGEST, left - LONGEST) : setTimeout(fire, left)
  }
  rest(ms)
  return () => clearTimeout(timer)
}

/** `setInterval` for any period. */
export function repeat(ms: number, fire: () => void): () => void {
  const parts = Math.ceil(ms / LONGEST) || 1
  let passed = 0
  const timer = setInterval(() => ++passed % parts || fire(), ms < Infinity ? ms / parts : LONGEST)
  return () => clearInterval(timer)
}
