// A masked file has a stand-in where the session's token was, and the server would refuse that.
import { memberOf } from './changes'
import { createWalk } from './places'
import type { Recording } from './recording'
import type { Json } from './value-json'

/** A shorter secret may be half of a password, and another of its length need not pass the same checks. */
const MIN_RESTORED = 10

const ANY_NAME = { isSecret: () => false, isWord: () => false }

/** The stand-ins in a recorded state, each with what the running app has in its place, if that fits. */
function counterparts(
  recorded: Json,
  own: Json,
  standIns: readonly string[],
): Map<string, string | undefined> {
  const all = new Set(standIns)
  const found = new Map<string, string | undefined>()
  const seen = new Set<Json>()
  function visit(masked: Json, real: Json | undefined): void {
    if (typeof masked === 'string' && all.has(masked)) {
      const fits =
        typeof real === 'string' &&
        !all.has(real) &&
        real.length === masked.length &&
        real.length >= MIN_RESTORED
      found.set(masked, found.get(masked) ?? (fits ? real : undefined))
    }
    if (typeof masked !== 'object' || !masked || seen.has(masked)) return
    seen.add(masked)
    for (const [key, member] of Object.entries(masked))
      visit(member, memberOf(real, Array.isArray(masked) ? +key : key))
  }
  visit(recorded, own)
  return found
}

/**
 * The recording with the running app's own secrets in place of the stand-ins that it ends with.
 * `isMasked` says that its last state still has one.
 */
export function unmask(
  recording: Recording,
  own: Json,
): { recording: Recording; isMasked: boolean } {
  const { start, steps, standIns = [] } = recording
  const last = steps.at(-1)?.state ?? start
  if (!standIns.length || last === undefined) return { recording, isMasked: false }
  const found = counterparts(last, own, standIns)
  const isMasked = [...found.values()].includes(undefined)
  if (![...found.values()].some(Boolean)) return { recording, isMasked }

  // The longest comes first, since one stand-in may be the start of another.
  const patterns = standIns
    .filter(({ length }) => length >= MIN_RESTORED)
    .sort((a, b) => b.length - a.length)
    .map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
  const anyStandIn = new RegExp(patterns.join('|'), 'g')
  const restore = (text: string): string => text.replace(anyStandIn, (one) => found.get(one) ?? one)
  const walk = createWalk(
    ANY_NAME,
    (leaf) => (typeof leaf === 'string' ? restore(leaf) : leaf),
    restore,
  )
  const restored = (json: Json | undefined): Json | undefined => json && walk(json)
  return {
    isMasked,
    recording: {
      ...recording,
      start: restored(start),
      steps: steps.map((step) => ({
        ...step,
        action: restored(step.action),
        state: restored(step.state),
      })),
    },
  }
}
