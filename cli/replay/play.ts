// Plays stories exactly as the printed test will.
import type { Arrival } from '../../src/history/fault'
import { createDecoder, createEncoder, type Json } from '../../src/history/value-json'
import type { App } from './app'
import type { Story } from './shorten'

/** What follows a story's steps. */
export interface Ending {
  readonly arrival?: Arrival | undefined
  readonly drawAt?: string | undefined
}

export type Played =
  | { readonly state: Json }
  | {
      readonly error: unknown
      /** The number of the last step that had begun. */
      readonly step: number | undefined
    }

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
  ending: Ending = {},
): Promise<Played> {
  const decode = createDecoder()
  let begun = 0
  const update: typeof program.update = (state, action) => (begun++, program.update(state, action))
  const visit = {
    start: decode(start),
    actions: steps.map(({ action }) => decode(action)),
    ...ending,
  }
  try {
    return { state: createEncoder()(await reproduce({ ...program, update }, visit)) }
  } catch (error) {
    return { error, step: steps[begun - 1]?.number }
  }
}

export async function endOf(app: App, story: Story): Promise<Json | undefined> {
  const played = await play(app, story)
  return 'state' in played ? played.state : undefined
}
