// What becomes of the pages when the user changes.
import type { Effect } from '../index'
import type { UserEvent } from '../part'
import { type Moved, vacate } from './arrive'
import { levelsOf, type Running, runningOf, type Site, withLevels, withParked } from './levels'
import { type Current, type Shown, type Step, stepAction } from './state'

const just = (step: Step): Effect<unknown> => [{ type: 'action', action: stepAction(step) }]

function isUnsaved({ page, level, context }: Running): boolean {
  try {
    return !!page.unsaved?.(level.state, context)
  } catch {
    // The subscription that guards unsaved work reports this error.
    return false
  }
}

export function onUser(
  site: Site,
  event: UserEvent,
  shown: Shown,
  context: unknown,
): Effect<unknown> {
  if (event === 'replaced') return just({ type: 'restarted' })
  const levels = levelsOf(shown)
  const unsaved = runningOf(site, levels, context)
    .filter(isUnsaved)
    .map(({ level: { name, url, state } }) => ({ name, url, state }))
  return just({ type: 'left', seen: levels.map(({ name, id }) => ({ name, id })), unsaved })
}

/** Marks the levels that the user has seen, and parks the unsaved ones that a guard has taken away. */
export function noteLeft(shown: Shown, { seen, unsaved }: Extract<Step, { type: 'left' }>): Shown {
  const mark = (level: Current): Current =>
    seen.some(({ name, id }) => name === level.name && id === level.id)
      ? { ...level, isPersonal: true }
      : level
  const { layouts = [], current, parked = [] } = shown
  const gone = unsaved.filter(({ name }) => !levelsOf(shown).some((one) => one.name === name))
  const marked = withLevels(shown, layouts.map(mark), current && mark(current))
  return withParked(marked, gone.length ? gone : parked)
}

/** Ends what the last user has seen, and enters the URL again in a later step, so that subscriptions end too. */
export function restart(site: Site, before: Shown): Moved {
  const shown = withParked(before, [])
  const depth = levelsOf(shown).findIndex(({ isPersonal }) => isPersonal)
  if (depth < 0) return [shown, []]
  const { pending, restarts = 0 } = shown
  const why = pending?.status === 'redirecting' ? pending : {}
  return vacate(site, { ...shown, restarts: restarts + 1 }, depth, why, just({ type: 'retry' }))
}
