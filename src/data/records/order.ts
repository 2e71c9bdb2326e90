// Of two replies, the newer is the one whose read started later. The clock has no say.
import { type Cache, readAt } from '../state/cache'
import { nameIn } from '../state/key'
import { pairsOf, tableChanges, withValue } from '../state/table'
import type { Shapes } from './holders'

/** Numbers the reads that an action has started, above those in flight. It also gives a new cache its lineage. */
export function numberReads(shapes: Shapes, before: Cache, given: Cache): Cache {
  const cache = given.lineage ? given : { ...given, lineage: {} }
  const started = tableChanges(before.reads, cache.reads).filter(
    ([id, read]) => read && read.order === undefined && shapes.has(nameIn(id)),
  )
  if (!started.length) return cache
  let { reads } = cache
  const order = pairsOf(reads).reduce((last, [, read]) => Math.max(last, read.order ?? 0), 0) + 1
  for (const [id, read] of started) reads = withValue(reads, id, { ...read!, order })
  return { ...cache, reads }
}

/** Whether one read started in an earlier action than another. */
export const isEarlier = (cache: Cache, id: string, other: string): boolean =>
  (readAt(cache, id)?.order ?? 0) < (readAt(cache, other)?.order ?? 0)
