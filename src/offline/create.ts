import {
  cacheWith,
  type ContextOf,
  type Data,
  type DataOptions,
  type Defined,
  definitionOf,
  type ResourceDefinition,
  settingsOf,
} from '../data/extension'
import type { AnyAction } from '../index'
import { createOfflinePart } from './part'

/** Data that works offline, made by `createOfflineData`. List it in the `parts` of `compose`. */
export type OfflineData<Context, Action = never> = Pick<
  Data<Context, Action>,
  'init' | 'part' | 'definitions'
>

interface OfflineOptions<Switched> {
  /** Names the database. Each app on one origin needs its own. */
  readonly name: string
  /** A whole number. Raise it when the shape of a kept value changes: older entries are then not used. */
  readonly version: number
  /** The resources whose entries are stored, and shown at once on the next start. */
  readonly keep?: readonly Defined<never>[]
  /** How many writes may wait. One more is refused at once. It is 5,000 by default. */
  readonly maxWaiting?: number
  /** Makes the parent's action for when another tab has changed the user. */
  readonly onSwitch?: () => Switched
}

/**
 * `createData`, with a cache that is kept in IndexedDB and an outbox for `durable` writes. The tabs
 * of one browser share both. It needs the package `idb`.
 *
 * @example
 * const data = createOfflineData(api, { name: 'notes', version: 1, keep: [api.notes] })
 */
export function createOfflineData<
  const Definitions extends object,
  Context = unknown,
  Action extends AnyAction = never,
  Switched extends AnyAction = never,
>(
  definitions: Definitions,
  options: DataOptions<Context, Action> & OfflineOptions<Switched>,
): OfflineData<Context & ContextOf<Definitions[keyof Definitions]>, Action | Switched> {
  const {
    name,
    version,
    keep = [],
    maxWaiting = 5000,
    onSwitch,
    userOf = () => null,
  } = options ?? {}
  if (typeof name !== 'string' || !name || !Number.isInteger(version))
    throw new TypeError(
      'createOfflineData needs a name for its database, and a whole number as its version.',
    )
  if (!(maxWaiting >= 1)) throw new RangeError(`maxWaiting is ${maxWaiting}. Give a count, from 1.`)

  const settings = settingsOf<Context, Action | Switched>(definitions, { ...options, userOf })
  const catalog = new Map(settings.catalog)
  // What is kept for offline use must not be evicted just because it has not been needed for a while.
  for (const { name } of keep)
    catalog.set(name, { ...definitionOf<ResourceDefinition>(catalog, name), keepFor: Infinity })
  const kept = new Set(keep.map(({ name }) => name))
  return {
    part: createOfflinePart({
      ...settings,
      catalog,
      kept,
      maxWaiting,
      onSwitch,
      link: { name, version },
    }),
    definitions,
    init: (...changes) => cacheWith(settings, changes),
  }
}
