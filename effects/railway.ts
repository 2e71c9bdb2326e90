import type { Result } from 'ts-railway'
import type { Effect as EffectData } from '../src/program/effect'
import { createResultStrategy } from './result-strategy'

/** Work that `init` or `update` asks for, as plain data. The same type under every strategy. */
export type Effect<Action, Message = never> = EffectData<Action, Message>

/** Builds effects from functions that return a ts-railway `Result` or `AsyncResult`. */
export const Effect = /* @__PURE__ */ createResultStrategy<
  Result | PromiseLike<Result>,
  'success',
  'failure'
>({
  open: (returned) => returned,
  split(value) {
    const result = value as Result | undefined
    if (result?.tag === 'success') return [true, result.success]
    if (result?.tag === 'failure') return [false, result.failure]
    throw new TypeError('An effect gave no Result. Return Result.success(…) or Result.failure(…).')
  },
})
