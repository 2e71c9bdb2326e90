import type { Either } from 'fp-ts/lib/Either.js'
import type { Effect as EffectData } from '../src/program/effect'
import { createResultStrategy } from './result-strategy'

/** Work that `init` or `update` asks for, as plain data. The same type under every strategy. */
export type Effect<Action, Message = never> = EffectData<Action, Message>

type AnyEither = Either<unknown, unknown>
type SomeEither = AnyEither | PromiseLike<AnyEither> | (() => AnyEither | PromiseLike<AnyEither>)

/** Builds effects from functions that return an fp-ts `Either` or `TaskEither`. */
export const Effect = /* @__PURE__ */ createResultStrategy<SomeEither, 'right', 'left'>({
  open: (returned) => (typeof returned === 'function' ? returned() : returned),
  split(value) {
    const either = value as AnyEither | undefined
    if (either?._tag === 'Right') return [true, either.right]
    if (either?._tag === 'Left') return [false, either.left]
    throw new TypeError('An effect gave no Either. Return right(…), left(…) or a TaskEither.')
  },
})
