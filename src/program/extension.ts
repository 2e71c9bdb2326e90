import type { AnyEffect, Effect } from './effect'
import type { EffectRunner, Place } from './effect-runner'

/** An effect with code of its own, which must call `finished` once. Tests and tools see `shown`. */
export const extension = (
  shown: AnyEffect,
  perform: (runner: EffectRunner, place: Place, finished: () => void) => void,
): Effect<never> => [{ type: 'extension', perform, effect: shown }]
