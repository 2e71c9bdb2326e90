import type { AnyEffect, Effect, Extension } from './effect'
import type { EffectRunner, Place } from './effect-runner'
import type { ErrorContext } from './program'

/** An effect with code of its own, which must call `finished` once. Tests and tools see `shown`. */
export const extension = (
  shown: AnyEffect,
  perform: (runner: EffectRunner, place: Place, finished: () => void) => void,
): Effect<never> => [{ type: 'extension', perform, effect: shown }]

export const announcement = (announces: string): Extension => ({
  type: 'extension',
  announces,
  effect: [],
  perform: (_, __, finished) => finished(),
})

/** Runs an effect in another place. Unlike other extensions, it can be given a part of that effect. */
export const enclosure = (effect: AnyEffect, within: (place: Place) => Place): Effect<never> => [
  {
    type: 'extension',
    encloses: true,
    effect,
    perform(this: Extension, runner: EffectRunner, place: Place, finished) {
      runner.start(this.effect, within(place), finished)
    },
  },
]

/**
 * The effect that gives an error to the program's `onError`, for an `update` that has caught it. If
 * there is no `onError`, the error is thrown, or else given to `otherwise`.
 */
export const report = (
  error: unknown,
  phase: ErrorContext<unknown>['phase'] = 'update',
  otherwise?: (error: unknown) => void,
): Effect<never> =>
  extension([], (runner, place, finished) => {
    runner.report(error, phase, place.cause, otherwise)
    finished()
  })

/** Turns those of an effect's messages that have one of these types into actions. The others go on up. */
export const hearing = (
  types: readonly string[] | undefined,
  toAction: (message: unknown) => unknown,
  effect: AnyEffect,
): AnyEffect =>
  types && effect.length
    ? enclosure(effect, (place) => ({
        ...place,
        tell: (message) =>
          types.includes((message as { type: string }).type)
            ? place.send(toAction(message))
            : place.tell(message),
      }))
    : effect
