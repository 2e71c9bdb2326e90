// A hot reload, an import or a saved state brings back a state without the effects that it waits for.
// With these two functions, a program can tell that they are gone.
import type { Effect, Extension } from '../../effect'
import type { EffectRunner, Place } from '../../effect-runner'
import { extension } from '../../extension'
import { remember } from '../remember'

interface Entry {
  readonly name: string
  readonly place: Place
}

/** The tracked effects that each runner has in flight. */
const inFlight = /* @__PURE__ */ remember((_: EffectRunner) => new Set<Entry>())

/**
 * Copies of one program, as in a keyed list, use the same name. An effect is the watcher's own if one
 * action started both, or if it is inside each scope that the watcher's subscription is in.
 */
const isFor = ({ cause, watcherScopes = [] }: Place, { place }: Entry): boolean =>
  (cause !== undefined && cause === place.cause) ||
  watcherScopes.every((key) => place.scope.includes(JSON.stringify([key])))

/** The same effect, which `unlessTracked` can find by this name while it runs. */
export const tracked = <Action, Message>(
  name: string,
  effect: Effect<Action, Message>,
): Effect<Action, Message> => [
  {
    type: 'extension',
    encloses: true,
    effect,
    perform(this: Extension, runner: EffectRunner, place: Place, finished) {
      const all = inFlight(runner)
      const entry = { name, place }
      all.add(entry)
      runner.start(this.effect, place, () => {
        // The actions that are queued go first, since the effect's answer may be among them.
        const task = runner.begin([], () => {})
        runner.finish(place, task, () => all.delete(entry))
        finished()
      })
    },
  },
]

/**
 * Runs `effect` only if no `tracked` effect of this name is in flight, once the current step has
 * started its own. Put it in a `during` that lasts while the state waits for such an effect.
 */
export const unlessTracked = <Action>(name: string, effect: Effect<Action>): Effect<Action> =>
  extension([], (runner, place, finished) =>
    runner.finish(place, runner.begin(place.paths, finished), () => {
      const isRunning = [...inFlight(runner)].some(
        (entry) => entry.name === name && isFor(place, entry),
      )
      if (!isRunning) runner.start(effect, place, () => {})
    }),
  )
