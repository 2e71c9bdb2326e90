// Plays stories exactly as the printed test will.
import type { Arrival } from '../../src/history/fault'
import { createDecoder, createEncoder, type Json } from '../../src/history/value-json'
import type { App } from './app'
import type { Story } from './shorten'

/** The rest of a visit, beside its start and its actions. */
export interface Manner {
  readonly isComplete?: boolean
  readonly arrival?: Arrival | undefined
  readonly drawAt?: string | undefined
}

export type Played = {
  /** The actions that reached `update`, with those that effects sent. */
  readonly taken: readonly unknown[]
} & (
  | { readonly state: Json }
  | {
      readonly error: unknown
      /** The number of the last step that had begun. */
      readonly step: number | undefined
    }
)

const LOGS = ['log', 'info', 'debug', 'warn', 'error'] as const

/** Does the work with the console off, since a view layer logs each of hundreds of crashes. */
export async function quietly<Value>(work: () => Promise<Value>): Promise<Value> {
  const own = { ...console }
  for (const name of LOGS) console[name] = () => {}
  try {
    return await work()
  } finally {
    for (const name of LOGS) console[name] = own[name]
  }
}

export async function play(
  { program, reproduce }: App,
  { start, steps }: Story,
  manner: Manner,
): Promise<Played> {
  const decode = createDecoder()
  const actions = steps.map(({ action }) => decode(action))
  const taken: unknown[] = []
  let begun = 0
  const update: typeof program.update = (state, action) => {
    if (Object.is(action, actions[begun])) begun++
    taken.push(action)
    return program.update(state, action)
  }
  try {
    const state = await reproduce(
      { ...program, update },
      { start: decode(start), actions, ...manner },
    )
    return { taken, state: createEncoder()(state) }
  } catch (error) {
    return { taken, error, step: steps[begun - 1]?.number }
  }
}

/** The state that a story's steps lead to, unless one throws. */
export async function endOf(
  app: App,
  story: Story,
  { isComplete = false }: Manner,
): Promise<Json | undefined> {
  const played = await play(app, story, { isComplete })
  return 'state' in played ? played.state : undefined
}
