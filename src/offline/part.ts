// The cache's part, with the link to the storage and the outbox's sender added to it.
import { createPart, type DataPart, type Step, withTools } from '../data/extension'
import { Sub } from '../index'
import type { Description } from '../part'
import { subscriptionsOf } from './sending'
import {
  type OfflineCache,
  offlineAction,
  offlineIn,
  type OfflineSettings,
  type OfflineStep,
  queuedAt,
} from './state'
import { update } from './steps'
import { waitingIn } from './sync'
import { forget } from './users'

function describe(step: OfflineStep, before: OfflineCache): Description | undefined {
  const write =
    step.type === 'joined'
      ? step.write
      : 'key' in step && step.type !== 'queued' && queuedAt(before, step.key!)
  if (!write) return
  const outcome = 'ok' in step ? step : step.type === 'ended' ? step.outcome : undefined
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
  const part: DataPart<Context, Action> = {
    ...base,
    update: (cache, action, context) => update(settings, cache, stepIn(action), context),
    forget: (cache, change) => forget(settings, cache, change),
    subscriptions: (cache, context) => [
      Sub.scope(
        'outbox',
        Sub.map(
          offlineAction as (step: OfflineStep) => { type: 'data'; action: Step },
          subscriptionsOf(settings, cache, context),
        ),
      ),
      base.subscriptions!(cache, context),
    ],
  }
  const tools: typeof base.tools = {
    ...base.tools,
    describe: (action, before) =>
      describe(stepIn(action), before) ?? base.tools!.describe!(action, before),
    tables(cache, now) {
      const { status, problem, isSender } = offlineIn(cache)
      return [
        ...base.tools!.tables!(cache, now),
        {
          title: 'Storage',
          rows: [{ status, problem, 'this tab sends': isSender }],
        },
        {
          title: 'Outbox',
          rows: waitingIn(cache).map(({ name, status, tries, error }) => ({
            write: name,
            status,
            'failed tries': tries,
            error,
          })),
        },
      ]
    },
  }
  return withTools(part, tools)
}
