// The cache's part, with the link to the storage and the outbox's sender added to it.
import type { Step } from '../data/cache'
import { definitionOf } from '../data/draft'
import { createPart, type DataPart } from '../data/part'
import { isSendable } from '../data/queue'
import { lookUp } from '../data/table'
import { Effect, Sub } from '../index'
import { type Description, during, outcomeOf } from '../part'
import type { DurableDefinition } from './durable'
import { linkOf, startLink } from './link'
import { durableAt } from './outbox'
import { isDurable, type OfflineCache, offlineAction, offlineIn, type OfflineStep } from './state'
import { forget, type OfflineSettings, update } from './steps'

/** The wait before a write is tried again starts at a second, and doubles up to half a minute. */
const restAfter = (tries: number): number => Math.min(1000 * 2 ** (tries - 1), 30_000)

const just = (action: OfflineStep): Effect<OfflineStep> => [{ type: 'action', action }]

function sending(
  { catalog }: OfflineSettings<unknown>,
  cache: OfflineCache,
  context: unknown,
): Sub<OfflineStep> {
  const { session, isSender, unstored, tries, isResting } = offlineIn(cache)
  // An imported state names another run's link. It must not store or send anything in this one.
  if (session && !linkOf(session))
    return during(
      'replaced',
      session,
      just({ type: 'troubled', problem: 'replaced', isFinal: true }),
    )

  const write = cache.writes.find(isDurable)
  if (!write || !isSendable(cache.writes, write)) return
  const { ticket: key, name, input } = write
  const own = lookUp(unstored, key)
  if (own ? !own.hasFailed : !isSender) return
  if (isResting)
    return during('rest', tries, Effect.delay(restAfter(tries), just({ type: 'rested' })))
  const call = definitionOf<DurableDefinition>(catalog, name).call(input, {
    ...(context as object),
    idempotencyKey: key,
  })
  return during(
    key,
    tries,
    outcomeOf(call, (outcome): OfflineStep => ({ type: 'sent', key, ...outcome }), own?.ticket),
  )
}

function describe(step: OfflineStep, before: OfflineCache): Description | undefined {
  const write =
    step.type === 'joined'
      ? step.write
      : 'key' in step && step.type !== 'queued' && durableAt(before, step.key)
  if (!write) return
  const outcome = step.type === 'sent' ? step : step.type === 'ended' ? step.outcome : undefined
  return {
    name: `${step.type} ${write.name}`,
    input: write.input,
    ...(outcome && { outcome: outcome.ok ? 'succeeded' : 'failed' }),
  }
}

export function createOfflinePart<Context, Action>(
  settings: OfflineSettings<Action>,
): DataPart<Context, Action> {
  const base = createPart<Context, Action>(settings)
  const stepIn = (action: unknown): OfflineStep => (action as { action: OfflineStep }).action
  return {
    ...base,
    update: (cache, action, context) => update(settings, cache, stepIn(action), context),
    forget: (cache, change) => forget(settings, cache, change),
    subscriptions: (cache, context) => [
      Sub.scope(
        'outbox',
        Sub.map(offlineAction as (step: OfflineStep) => { type: 'data'; action: Step }, [
          offlineIn(cache).status !== 'off' &&
            Sub.from({ key: 'storage', input: settings.link, start: startLink }),
          sending(settings, cache, context),
        ]),
      ),
      base.subscriptions!(cache, context),
    ],
    describe: (action, before) =>
      describe(stepIn(action), before) ?? base.describe!(action, before),
    tables(cache, now) {
      const { status, problem, isSender, tries } = offlineIn(cache)
      return [
        ...base.tables!(cache, now),
        {
          title: 'Storage',
          rows: [{ status, problem, 'this tab sends': isSender, 'failed tries': tries }],
        },
      ]
    },
  }
}
