import { Effect, type Next, Sub } from '../index'
import { type Change, type Part, type PartTools } from '../part'
import { type Cache, type DataAction, dataAction, EMPTY } from './state/cache'
import { draftOf } from './state/draft'
import { describe, outline, tables } from './inspection'
import { catchUp } from './writes/overlay'
import { CACHE, type WithCache } from './state/reading'
import { failedNeeds } from './reads/reads'
import { requestsOf } from './requests'
import { reportOutcome, type Settings, update } from './steps'
import { droppedOutcome, followUser } from './user'

/** The cache as a part. `Action` is what `onFailure` makes. */
export type DataPart<Context, Action> = Part<
  Cache,
  DataAction | Action,
  Context,
  never,
  undefined,
  WithCache
> & {
  readonly provide: (cache: Cache) => WithCache
}

/** Released programs may read the members of `tools` from the part itself, so it inherits them. */
export const withTools = <Some extends object>(part: Some, tools: object): Some =>
  Object.assign(Object.create(tools), part, { tools })

function checked(cache: Cache | undefined): Cache {
  if (process.env.NODE_ENV !== 'production' && !cache)
    throw new TypeError('The state has no field "data". Start it with data: data.init().')
  return cache!
}

export function createPart<Context, Action>(settings: Settings<Action>): DataPart<Context, Action> {
  const { catalog, userOf, serve } = settings

  const forget = (cache: Cache, change: Change<Cache>): Next<Cache, Action> => {
    const { cache: next, isNew, effect } = followUser(userOf, checked(cache), change)
    if (!isNew) return [next, []]
    const dropped = change.handled.writes.filter((write) => !next.writes.includes(write))
    const failures = dropped.flatMap((write) =>
      reportOutcome(settings, write, droppedOutcome(write.name)),
    )
    return [next, [...failures, ...effect]]
  }

  const tools: PartTools<Cache, DataAction | Action> = {
    // What failed on the server is tried again from the browser.
    resume: (cache) =>
      failedNeeds(cache).length ? Effect.from({ action: dataAction({ type: 'resumed' }) }) : [],
    inventory: () => ({
      functions: [...catalog.values()].flatMap((one) =>
        'call' in one ? one.call(undefined).run : [],
      ),
    }),
    describe: ({ action }: DataAction, before) => describe(action, before),
    tables,
    outline(cache) {
      const draft = draftOf(cache)
      catchUp({ catalog, draft, errors: [] })
      return outline(draft)
    },
  }

  const part: DataPart<Context, Action> = {
    types: ['data'],
    init: () => [EMPTY, []],
    update: (cache, { action }: DataAction) => update(settings, checked(cache), action),
    subscriptions: (cache, context) =>
      Sub.scope('data', Sub.map(dataAction, requestsOf(catalog, cache, context, userOf(context)))),
    provide: (cache) => ({ [CACHE]: cache }),
    forget,
    serve: (cache, change) => serve(catalog, cache, change),
    answers: (name) => catalog.has(name),
  }
  return withTools(part, tools)
}
