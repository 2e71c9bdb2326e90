// Keeps a program's last steps by reference, which costs an action almost nothing.
import type { Arrival } from '../history/fault'
import type { ProgramConfig } from '../program/program'
import { type InWorld, realWorld } from '../program/world'
import type { KeptStep, Trail } from './types'

const MAX_STEPS = 300

type Config = ProgramConfig<unknown, unknown> & InWorld

/** Gives the config that records the program, and the function that copies what is recorded. */
export function keepTrail(config: Config): [Config, () => Trail] {
  const { ulmusWorld: world = realWorld } = config
  const steps: KeptStep[] = []
  let start: unknown
  let last: unknown
  let dropped = 0
  let arrival: Arrival | undefined

  const add = (state: unknown, cause?: KeptStep['cause'], effect?: KeptStep['effect']): void => {
    arrival = undefined
    last = state
    if (steps.push({ cause, state, effect, time: Date.now() }) <= MAX_STEPS) return
    start = steps.shift()!.state
    dropped++
  }
  const noteSet = (state: unknown): void => void (Object.is(state, last) || add(state))
  // A reply that makes its `then` throw is in no action.
  const noting =
    (type: Arrival['type'], input: unknown, deliver: (value: unknown) => void) =>
    (value: unknown): void => {
      arrival = { type, input, value }
      deliver(value)
    }

  return [
    {
      ...config,
      init() {
        const first = config.init()
        start = last = first?.[0]
        return first
      },
      update(state, action) {
        noteSet(state)
        try {
          const next = config.update(state, action)
          add(next?.[0], { action }, next?.[1])
          return next
        } catch (error) {
          add(state, { action })
          throw error
        }
      },
      view(state, hasEffects) {
        noteSet(state)
        config.view?.(state, hasEffects)
      },
      ulmusWorld: {
        ...world,
        call: (call, resolve, reject, extras) =>
          world.call(
            call,
            noting('resolved', call.input, resolve),
            noting('rejected', call.input, reject),
            extras,
          ),
        listen: (source, emit) => world.listen(source, noting('emitted', source.input, emit)),
      },
    },
    () => ({ start, steps: [...steps], dropped, arrival }),
  ]
}
