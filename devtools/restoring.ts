// An imported or edited history gives the program a state that may be in the middle of a write. Its
// subscriptions would send that write again, so what they start for such a state is withheld.
import { describeEffect, type EffectDescription } from '../src/history/describe-effect'
import type { Call } from '../src/program/effect'
import type { Source } from '../src/program/subscription'

/** The key of a `during`, or of a group of them, whose calls change nothing and may be made again. */
export const READS = 'reads'

export interface Restoring {
  /** Runs the work that puts a state in place, and gives the calls that were withheld. */
  readonly run: (work: () => void) => Call[]
  readonly isRunning: () => boolean
  /** Lets through the calls of a subscription that only reads. */
  readonly allow: (source: Source) => void
  readonly withholds: (call: Call) => boolean
}

type Work = EffectDescription<unknown, unknown>

const flatten = (work: Work): Work[] =>
  'sequence' in work ? work.sequence.flat().flatMap(flatten) : [work]

export function createRestoring(): Restoring {
  let current: { readonly allowed: Work[]; readonly withheld: Call[] } | undefined
  return {
    run(work) {
      const own = (current = { allowed: [], withheld: [] })
      try {
        work()
      } finally {
        current = undefined
      }
      return own.withheld
    },
    isRunning: () => !!current,
    allow: ({ effect = [] }) =>
      void current?.allowed.push(...describeEffect<unknown, unknown>(effect).flatMap(flatten)),
    withholds(call) {
      // A synchronous call, such as the one that sets the title, makes the page fit the state.
      if (!current || call.type === 'func' || call.loadsCode) return false
      const isAllowed = current.allowed.some(
        (work) => 'run' in work && work.run === call.run && Object.is(work.input, call.input),
      )
      if (!isAllowed) current.withheld.push(call)
      return !isAllowed
    },
  }
}
