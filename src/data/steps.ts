// The cache's `update`.
import { Effect } from '../index'
import { answer, type Outcome, report } from '../part'
import {
  type Cache,
  dataAction,
  entriesOf,
  entryAt,
  neededIn,
  type PendingWrite,
  readAt,
  type Step,
} from './state/cache'
import { amend, type Catalog, definitionOf, draftOf, resourceAt } from './state/draft'
import { attempt, idsOf, type Work } from './writes/edits'
import { type Applied, refreshEach } from './writes/events'
import { limitSize, release, sweep } from './reads/eviction'
import { idOf, nameIn } from './state/key'
import { catchUp } from './writes/overlay'
import { endRead, ensure, failedNeeds, isStale, startRead } from './reads/reads'
import type { serve } from './reads/serve'
import { intervalOf } from './requests'
import { noteExpiry } from './user'
import { finish, startWrite } from './writes/writes'

/** A read or a write that failed. `handled` says that the write's sender got the error too. */
export interface Failure {
  readonly kind: 'read' | 'write'
  readonly name: string
  readonly input: unknown
  readonly error: unknown
  readonly handled: boolean
}

export interface Settings<Action = unknown> {
  readonly catalog: Catalog
  readonly userOf: (context: unknown) => unknown
  readonly onFailure: ((failure: Failure) => Action) | undefined
  readonly maxEntries: number
  readonly serve: typeof serve
  /** Where records are declared: makes their copies agree, after a step has changed `before` into the draft. */
  readonly spread?: (work: Work, before: Cache, cause: Cause) => void
}

/** `restored` is for entries that come from a storage. */
export type Cause =
  Step | { readonly type: 'written'; readonly ok: boolean } | { readonly type: 'restored' }

/** Tells a write's sender how it ended, and the parent of a failure. `isFault` means that the app's own function threw. */
export const reportOutcome = <Action>(
  { onFailure }: Settings<Action>,
  { ticket, name, input }: Omit<PendingWrite, 'subjects'>,
  outcome: Omit<Outcome, 'time'>,
  isFault = false,
): Effect<Action> =>
  answer(
    ticket as number,
    outcome,
    outcome.ok
      ? undefined
      : (handled) => {
          const error = outcome.value
          if (!onFailure) return handled || isFault ? [] : report(error, 'effect')
          return Effect.from({ action: onFailure({ kind: 'write', name, input, error, handled }) })
        },
  )

function refreshStale({ catalog, draft }: Work, ids: readonly string[], now: number): void {
  for (const id of ids) {
    const entry = entryAt(draft, id)!
    if (isStale(catalog, id, entry, now)) startRead(draft, id)
    else if (entry.time === undefined) amend(draft, id, { time: now })
  }
}

function apply<Action>(settings: Settings<Action>, work: Work, step: Step): Effect<Action> | void {
  const { catalog, draft } = work
  switch (step.type) {
    case 'needs':
      refreshStale(
        work,
        step.gained.filter((id) => neededIn(draft).has(id)),
        step.time,
      )
      return release(catalog, draft, step.lost, step.time)
    case 'refresh':
    case 'prefetch': {
      const id = idOf(step.name, step.input)
      const entry = ensure(work, id, step.input)
      const again = step.type === 'refresh'
      const isAhead = !again || !neededIn(draft).has(id)
      if (again || isStale(catalog, id, entry, step.time)) startRead(draft, id, again, isAhead)
      return
    }
    case 'extend': {
      const id = idOf(step.name, step.input)
      return resourceAt(catalog, id).paging!.extend(work, id, step.end)
    }
    case 'returned':
      return refreshStale(work, draft.needed, step.time)
    case 'interval':
      for (const id of draft.needed)
        if (intervalOf(catalog, draft, id) === step.ms) startRead(draft, id)
      return
    case 'resumed':
      for (const id of failedNeeds(draft)) startRead(draft, id)
      return
    case 'pushed':
      return definitionOf<Applied>(catalog, step.name).apply(work, step)
    case 'reconnected':
      return refreshEach(
        draft,
        entriesOf(draft).map(([id]) => id),
      )
    case 'refreshAll':
      return refreshEach(draft, idsOf(draft, [step]))
    case 'caughtUp':
      return catchUp(work)
    case 'sweep':
      return sweep(catalog, draft, step.time)
    case 'read': {
      const { id } = step
      const { onFailure } = settings
      const read = readAt(draft, id)
      if (!read) return
      const { input } = entryAt(draft, id)!
      const { paging } = resourceAt(catalog, id)
      const outcome = paging ? paging.takeReply(work, id, step) : step
      if (!outcome) return
      if (!paging) endRead(work, id, step)
      const { ok, value: error } = outcome
      release(catalog, draft, [id], step.time)
      if (ok && read.overtaken === 'outdated' && neededIn(draft).has(id)) {
        const action = dataAction({ type: 'refresh', name: nameIn(id), input, time: step.time })
        return Effect.from({ action: action as Action })
      }
      if (ok || !onFailure) return
      const failure: Failure = { kind: 'read', name: nameIn(id), input, error, handled: false }
      return attempt(work, (): Effect<Action> => Effect.from({ action: onFailure(failure) }))
    }
    case 'burstEnded':
    case 'drained':
      delete draft.isInBurst
      for (const id of draft.needed) {
        const { stale, confirmed } = entryAt(draft, id)!
        if (stale && !confirmed?.removed) startRead(draft, id)
      }
      return
    case 'write':
      return startWrite(work, step)
    default:
      if (process.env.NODE_ENV !== 'production')
        throw new TypeError(
          `The cache cannot handle "${step.type}". A durable write needs createOfflineData.`,
        )
  }
}

function workOf<Action>(
  settings: Settings<Action>,
  cache: Cache,
  step: Step,
): readonly [Work, Effect<Action>] {
  const fresh = (...errors: unknown[]): Work => ({
    catalog: settings.catalog,
    draft: draftOf(cache),
    errors,
  })
  if (step.type === 'written') {
    const write = cache.writes.find(({ ticket }) => ticket === step.ticket)
    if (!write) return [fresh(), []]
    const work = finish(settings, cache, write, step)
    return [work, reportOutcome(settings, write, work.outcome, work.outcome !== step)]
  }
  try {
    const work = fresh()
    return [work, apply(settings, work, step) ?? []]
  } catch (value) {
    if (!('ticket' in step)) throw value
    // One of the write's own functions has thrown, so it ends as a failure before it is sent.
    return [fresh(value), reportOutcome(settings, step, { ok: false, value }, true)]
  }
}

export function update<Action>(
  settings: Settings<Action>,
  cache: Cache,
  step: Step,
): readonly [Cache, Effect<Action>] {
  const [work, effect] = workOf(settings, cache, step)
  const { draft, errors } = work
  settings.spread?.(work, cache, step)
  limitSize(draft, settings.maxEntries)
  return [
    'ok' in step ? noteExpiry(draft, step) : draft,
    effect.concat(...errors.map((error) => report(error))),
  ]
}
