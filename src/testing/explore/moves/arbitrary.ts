import * as fc from 'fast-check'
import type { Move } from '../../program/moves'
import type { Random } from '../../program/random'

/** For a move whose action an Arbitrary made, what fast-check needs to shrink it. */
export const generated = /* @__PURE__ */ new WeakMap<Move, fc.Value<unknown>>()

export function sendOf(value: fc.Value<unknown>): Move {
  const move: Move = { type: 'send', action: value.value }
  generated.set(move, value)
  return move
}

/** Returns the function that gives a new action each time. */
export function sampler(arbitrary: fc.Arbitrary<unknown>, random: Random): () => Move {
  // `sample` gives bare values, so each is wrapped with the context that shrinking needs.
  const whole: fc.Arbitrary<fc.Value<unknown>> = Object.assign(
    Object.create(fc.Arbitrary.prototype),
    {
      generate: (source: fc.Random, bias?: number) =>
        new fc.Value(arbitrary.generate(source, bias), undefined),
      canShrinkWithoutContext: () => false,
      shrink: () => fc.Stream.nil(),
    },
  )
  let samples: fc.Value<unknown>[] = []
  return () => {
    if (!samples.length) samples = fc.sample(whole, { seed: random.next() * 2 ** 31, numRuns: 200 })
    return sendOf(samples.pop()!)
  }
}
