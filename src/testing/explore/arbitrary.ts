import * as fc from 'fast-check'
import type { Move } from '../program/moves'
import type { Dice } from '../program/dice'

/** For a move whose action an Arbitrary made, what fast-check needs to shrink it. */
export const generated = /* @__PURE__ */ new WeakMap<Move, fc.Value<unknown>>()

export function sendOf(value: fc.Value<unknown>): Move {
  const move: Move = { type: 'send', action: value.value }
  generated.set(move, value)
  return move
}

/** Returns the function that gives a new action each time. */
export function sampler(arbitrary: fc.Arbitrary<unknown>, dice: Dice): () => Move {
  // `sample` gives bare values, so each is wrapped with the context that shrinking needs.
  const whole: fc.Arbitrary<fc.Value<unknown>> = Object.assign(
    Object.create(fc.Arbitrary.prototype),
    {
      generate: (random: fc.Random, bias?: number) =>
        new fc.Value(arbitrary.generate(random, bias), undefined),
      canShrinkWithoutContext: () => false,
      shrink: () => fc.Stream.nil(),
    },
  )
  let stock: fc.Value<unknown>[] = []
  return () => {
    if (!stock.length) stock = fc.sample(whole, { seed: dice.roll() * 2 ** 31, numRuns: 200 })
    return sendOf(stock.pop()!)
  }
}
