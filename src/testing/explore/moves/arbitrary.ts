// An Arbitrary is reached only through `generate` and `shrink`, which fast-check 3, 4 and 5 share.
// Their `sample` differs, and in version 5 is asynchronous, which a plain search cannot be.
import type * as fc from 'fast-check'
import type { Move } from '../../program/moves'
import { createRandom, type Random } from '../../program/random'

/** For a move whose action an Arbitrary made, what fast-check needs to shrink it. */
export const generated = /* @__PURE__ */ new WeakMap<Move, fc.Value<unknown>>()

export function sendOf(value: fc.Value<unknown>): Move {
  const move: Move = { type: 'send', action: value.value }
  generated.set(move, value)
  return move
}

const WORD = 2 ** 32

/** One value in about this many is small or at a limit, as in fast-check's own runs. */
const BIAS = 3

/** An integer of fast-check 3 that is too large for a number, as words from the highest down. */
interface WordInteger {
  readonly sign: number
  readonly data: readonly number[]
}

const fromWords = ({ sign, data }: WordInteger): bigint =>
  BigInt(sign) * data.reduce((sum, word) => (sum << 32n) + BigInt(word), 0n)

/** The methods of fast-check's `Random` in all three versions. */
function sourceOf(seed: number): object {
  function nextWord(): number {
    seed = (seed + 1) % WORD
    return createRandom(seed).next() * WORD
  }

  function nextBigInt(min: bigint, max: bigint): bigint {
    const size = max - min + 1n
    // A word more than the range needs makes the remainders even.
    let drawn = BigInt(nextWord())
    for (let left = size; left > 0n; left >>= 32n) drawn = (drawn << 32n) + BigInt(nextWord())
    return min + (drawn % size)
  }

  const nextInt = (min = -WORD / 2, max = WORD / 2 - 1): number =>
    max - min < WORD
      ? min + Math.floor((nextWord() / WORD) * (max - min + 1))
      : Number(nextBigInt(BigInt(min), BigInt(max)))

  return {
    nextInt,
    nextBigInt,
    clone: () => sourceOf(seed),
    getState: () => [seed],
    next: (bits: number) => nextInt(0, 2 ** bits - 1),
    nextBoolean: () => nextInt(0, 1) === 1,
    nextDouble: () => nextInt(0, 2 ** 53 - 1) / 2 ** 53,
    nextArrayInt(min: WordInteger, max: WordInteger): WordInteger {
      const value = nextBigInt(fromWords(min), fromWords(max))
      const size = value < 0n ? -value : value
      const data = max.data.map((_, index) =>
        Number(BigInt.asUintN(32, size >> BigInt(32 * index))),
      )
      return { sign: value < 0n ? -1 : 1, data: data.reverse() }
    },
  }
}

/** Returns the function that gives a new action each time. */
export const sampler =
  (arbitrary: fc.Arbitrary<unknown>, random: Random): (() => Move) =>
  () =>
    sendOf(arbitrary.generate(sourceOf(random.next() * WORD) as fc.Random, BIAS))
