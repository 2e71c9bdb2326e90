import type { History, Step } from '../src/history/history'
import { callsIn } from '../src/history/step-work'
import type { Call, Effect } from '../src/program/effect'
import { type Source, sourcesOf, type Sub } from '../src/program/subscription'
import type { Nest } from '../src/program/subscription-runner'
import type { World } from '../src/program/world'
import { addressOf } from './address'
import { READS, type Restoring } from './restoring'

/** Follows effects and subscriptions as they run, to learn where each action comes from. */
export interface Tracer {
  readonly world: World
  /** The same effect, whose actions are known to be answers to the step. */
  readonly effect: (effect: Effect<unknown>, step: () => Step | undefined) => Effect<unknown>
  readonly subscriptions: (subs: Sub<unknown>) => Sub<unknown>
  /** What is known of the action that is being handled. It is told once. */
  readonly origin: () => Pick<Step, 'askedBy' | 'address'>
  /** The calls whose answer an effect is waiting for, or that it has yet to make. */
  readonly unanswered: () => Call[]
}

const doing = (run: () => void): Effect<never> => [{ type: 'func', run, input: undefined }]

export function createTracer(history: History, restoring: Restoring, world: World): Tracer {
  let origin: { askedBy?: Step | undefined; address?: string | undefined } = {}
  /** For each effect that has not ended, its calls that have not. */
  const running = new Set<Call[]>()
  /** The runner takes a group with another `nest` for another group. */
  const nests = [new WeakMap<Nest, Nest>(), new WeakMap<Nest, Nest>()]

  const tagged = (effect: Effect<unknown>, step: () => Step | undefined): Effect<unknown> => [
    { type: 'map', map: (action) => ((origin.askedBy = step()), action), effect },
  ]

  const endCall = ({ run, input }: Call): void => {
    for (const calls of running) {
      const index = calls.findIndex((call) => call.run === run && Object.is(call.input, input))
      if (index >= 0) return void calls.splice(index, 1)
    }
  }

  const traceNest = (nest: Nest, reads: boolean): Nest => {
    const known = nests[+reads]
    const trace = (source: Source): Source => traceSource(source, reads)
    if (!known.has(nest)) {
      known.set(nest, (follow, report) =>
        nest((running, sources) => follow(running, sources.map(trace)), report),
      )
    }
    return known.get(nest)!
  }

  const traceSource = (source: Source, isInReads: boolean): Source => {
    const reads = isInReads || source.key === READS
    if (source.nest) return { ...source, nest: traceNest(source.nest, reads) }
    if (!source.effect) return source
    if (reads) restoring.allow(source)
    let asker: Step | undefined
    const note = doing(() => void (asker = history.steps.at(-1) ?? history.opening))
    return { ...source, effect: [...note, ...tagged(source.effect, () => asker)] }
  }

  return {
    world: {
      ...world,
      wait: (ms, fire) => (restoring.isRunning() ? () => {} : world.wait(ms, fire)),
      call(call, resolve, reject, extras) {
        if (restoring.withholds(call)) return () => {}
        let hasEnded = false
        const ending =
          (settle: (outcome: unknown) => void) =>
          (outcome?: unknown): void => {
            if (!hasEnded) endCall(call)
            hasEnded = true
            settle(outcome)
          }
        return ending(world.call(call, ending(resolve), ending(reject), extras))
      },
      listen(source, emit) {
        let isStarting = true
        const stop = world.listen(source, (value) => {
          origin.address = addressOf(source, value, isStarting) ?? origin.address
          emit(value)
        })
        isStarting = false
        return stop
      },
    },

    effect(effect, step) {
      if (!effect.length) return effect
      const calls = callsIn(effect)
      if (!calls.length) return tagged(effect, step)
      const effects = [tagged(effect, step), doing(() => void running.delete(calls))]
      return [...doing(() => void running.add(calls)), { type: 'sequence', effects }]
    },

    subscriptions: (subs) => sourcesOf(subs).map((source) => traceSource(source, false)),

    origin() {
      const known = origin
      origin = {}
      return known
    },

    unanswered: () => [...running].flat(),
  }
}
