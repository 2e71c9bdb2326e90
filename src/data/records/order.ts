// Of two replies, the newer is the one whose read started later. The clock has no say.
import type { Cache, Read } from '../state/cache'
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

/** The ids of the reads in flight that started in an earlier action than this one. */
export const readsBefore = ({ reads }: Cache, { order = 0 }: Read): string[] =>
  // The reads of one page mostly start together, and then none has to be looked at.
  order > 1 ? pairsOf(reads).flatMap(([id, other]) => (other.order! < order ? id : [])) : []
