import { firstDifference } from '../../history/changes'
import type { Arrival } from '../../history/fault'
import { printBriefly } from '../../history/print-value'
import { createEncoder } from '../../history/value-json'
import { claim } from '../../program/checks'
import { loadCode } from '../../program/inspect'
import type { Next } from '../../program/program'
import { flushPages } from './apply'
import { runCoroutine } from './coroutine'
import { Unsupported } from './screen/driver'
import { simulate } from './simulation'
import type { Subject, Tab } from './state'
import { hasPage, subjectOf } from './subject'

/** A part of a visit, as `ulmus replay` prints it. */
export interface Reproduction {
  /** The state to start from. Without it, the visit starts with `init`. */
  readonly start?: unknown
  readonly actions: readonly unknown[]
  /** The actions include those that effects send at once, so the effects' own are dropped. */
  readonly isComplete?: boolean
  /** After the actions, a value for the newest call or subscription that has this input. */
  readonly arrival?: Arrival
  /** With this address, the last state is drawn. */
  readonly drawAt?: string
}

/** A call may wait behind this many delays, such as a debounce and a retry's pause. */
const MAX_DELAYS = 100

const ignoring = (state: unknown, action: unknown): Next<unknown, unknown> => (
  claim(action),
  [state, []]
)

function deliver({ world, perform }: Tab, { type, input, value }: Arrival): void {
  const encode = createEncoder()
  const fits = (some: { readonly input: unknown }): boolean =>
    !firstDifference(encode(some.input), encode(input))
  for (let delays = 0; delays <= MAX_DELAYS; delays++) {
    if (type === 'emitted') {
      const listener = world.listeners.findLast(({ source }) => fits(source))
      if (listener) return perform(() => listener.emit(value))
    } else {
      const waiting = world.calls.findLast(({ call }) => fits(call))
      if (waiting) return perform(() => waiting.settle(type === 'resolved', value))
    }
    if (world.timers.length) perform(world.fireNext)
  }
  const what = type === 'emitted' ? 'subscription' : 'call'
  throw new NotReproducible(`No ${what} with the input ${printBriefly(input)} waits for the value.`)
}

/** The visit cannot be played as it is written, which says nothing of the program. */
class NotReproducible extends Error {
  override name = 'NotReproducible'
}

/** Runs the actions in the real store. What `init` and subscriptions send as they start is dropped. */
function play(
  { init, update, subscriptions }: Subject,
  visit: Reproduction,
  args: readonly unknown[],
): unknown {
  let isTaken = false
  const tab = simulate(
    {
      init: 'start' in visit ? () => [visit.start, []] : init,
      update(state, action) {
        const next = isTaken ? update : ignoring
        if (visit.isComplete) isTaken = false
        return next(state, action)
      },
      subscriptions,
    },
    args,
  )
  for (const action of visit.actions) {
    isTaken = true
    tab.perform(() => tab.store.dispatch(action))
  }
  isTaken = !visit.isComplete
  if (visit.arrival) deliver(tab, visit.arrival)
  return tab.store.getState()
}

async function draw(program: Subject, state: unknown, url: string, args: unknown[]): Promise<void> {
  const errors: unknown[] = []
  const subject = subjectOf({
    ...program,
    init: () => [state, []],
    update: ignoring,
    subscriptions: undefined,
    server: undefined,
    onError: (error: unknown) => void errors.push(error),
    browser: { ...program.browser, url },
  })
  if (!hasPage(subject))
    throw new NotReproducible('The program has no view. Give it a screen, as for testProgram.')
  const tab = simulate(subject, args)
  try {
    await runCoroutine(flushPages(tab))
    tab.driver!.snapshot()
  } catch (error) {
    errors.push(error instanceof Unsupported ? new NotReproducible(error.message) : error)
  } finally {
    tab.close()
  }
  errors.push(...tab.crashes)
  if (errors.length) throw errors[0]
}

/**
 * Plays a part of a visit, and resolves to its last state. It rejects with the first error that
 * would reach `onError`. No effect function is called. `args` go to `init`, and the first to the view.
 *
 * @example
 * await reproduce(program, { actions: [{ type: 'opened', id: 7 }], drawAt: '/notes/7' })
 */
export async function reproduce<State>(
  program: {
    readonly init: (...args: never) => unknown
    readonly update: (state: State, action: never, context: never) => unknown
  },
  visit: Reproduction,
  ...args: unknown[]
): Promise<State> {
  if (!Array.isArray(visit?.actions))
    throw new TypeError('reproduce takes a program and a visit, such as { actions: [] }.')
  await loadCode(program)
  const state = play(program as Subject, visit, args)
  if (visit.drawAt !== undefined) await draw(program as Subject, state, visit.drawAt, args)
  return state as State
}
