// What becomes of the pages when the user changes.
import { Effect } from '../index'
import type { UserEvent } from '../part'
import { type PagesNext, removeLevels } from './arrive'
import {
  levelsOf,
  type Running,
  runningOf,
  type PagesConfig,
  withinLayouts,
  withLevels,
  withParked,
} from './levels'
import { type Current, type Shown, type Step, stepAction } from './state'

/** A page that `compose` has made passes the event on to its parts. */
interface Listening {
  readonly onUser?: (event: UserEvent, state: unknown, context: unknown) => Effect<unknown, unknown>
}

const just = (step: Step): Effect<unknown> => Effect.from({ action: stepAction(step) })

function isUnsaved({ page, level, context }: Running): boolean {
  try {
    return !!page.unsaved?.(level.state, context)
  } catch {
    // The subscription that guards unsaved work reports this error.
    return false
  }
}

export function onUser(
  config: PagesConfig,
  event: UserEvent,
  shown: Shown,
  context: unknown,
): Effect<unknown, unknown> {
  if (event === 'replaced') return just({ type: 'restarted' })
  const levels = levelsOf(shown)
  const running = runningOf(config, levels, context)
  const unsaved = running
    .filter(isUnsaved)
    .map(({ level: { name, url, state } }) => ({ name, url, state }))
  // The parts inside a page hear only this event, since the page starts again at the other.
  const told = running.flatMap(({ page, level, context }, depth) => {
    const own = (page as Listening).onUser?.(event, level.state, context) ?? []
    return withinLayouts(
      config,
      levels.slice(0, depth),
      config.childrenOf(level.name).effect(level, own),
    )
  })
  return [
    ...just({ type: 'left', seen: levels.map(({ name, id }) => ({ name, id })), unsaved }),
    ...told,
  ]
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
export function restart(config: PagesConfig, before: Shown): PagesNext {
  const shown = withParked(before, [])
  const depth = levelsOf(shown).findIndex(({ isPersonal }) => isPersonal)
  if (depth < 0) return [shown, []]
  const { pending, restarts = 0 } = shown
  const why = pending?.status === 'redirecting' ? pending : {}
  return removeLevels(
    config,
    { ...shown, restarts: restarts + 1 },
    depth,
    why,
    just({ type: 'retry' }),
  )
}
