import type { Program, ProgramConfig, Store } from '../../program/program'
import { createStore } from '../../program/store'
import { createVirtualWorld, type VirtualWorld } from './virtual-world'

/** A program under test. With `onError`, errors go there instead of failing the test. */
export type TestedProgram<State, Action, Args extends readonly unknown[] = []> = Program<
  State,
  Action,
  Args
> &
  Pick<ProgramConfig<State, Action>, 'onError'>

/** The real store in a virtual world: what `testProgram` and `explore` both drive. */
export interface Simulation<State, Action> {
  readonly store: Store<State, Action>
  readonly world: VirtualWorld
  readonly actions: readonly Action[]
  /** Does the work, then throws the first error that the program reported meanwhile. */
  readonly perform: (work: () => void) => void
}

export function simulate<State, Action, Args extends readonly unknown[]>(
  { init, update, subscriptions, onError }: TestedProgram<State, Action, Args>,
  args: Args,
): Simulation<State, Action> {
  const world = createVirtualWorld()
  const actions: Action[] = []
  const errors: unknown[] = []

  const store = createStore<State, Action>(
    {
      init: () => init(...args),
      update(state, action) {
        actions.push(action)
        return update(state, action)
      },
      subscriptions,
      onError(error, context) {
        try {
          if (!onError) throw error
          onError(error, context)
        } catch (thrown) {
          errors.push(thrown)
        }
      },
    },
    world,
  )

  const throwReported = (): void => {
    if (errors.length) throw errors.splice(0)[0]
  }
  throwReported()

  return {
    store,
    world,
    actions,
    perform(work) {
      work()
      throwReported()
    },
  }
}
