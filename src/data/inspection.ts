// What the tools show of the cache.
import type { Description, Listing } from '../part'
import {
  type Cache,
  entriesOf,
  type Entry,
  entryAt,
  neededIn,
  shownIn,
  type Step,
} from './state/cache'
import { HELD } from './reads/gather'
import { nameIn } from './state/key'
import { readingAt } from './state/reading'
import { isSendable } from './writes/queue'

const entriesIn = (cache: Cache): [string, Entry][] =>
  entriesOf(cache).filter(([id]) => !id.endsWith(HELD))

export function describe(step: Step, before: Cache): Description | undefined {
  if ('name' in step) return { name: `${step.type} ${step.name}`, input: step.input }
  if (step.type === 'resumed') return { name: 'refresh what has failed' }
  if (step.type === 'reconnected') return { name: 'refresh all' }
  if (!('ok' in step)) return
  const subject =
    step.type === 'read'
      ? { name: nameIn(step.id), input: entryAt(before, step.id)?.input }
      : before.writes.find(({ ticket }) => ticket === step.ticket)
  const verb = step.type === 'read' ? 'read' : 'write'
  const outcome = step.ok ? 'succeeded' : 'failed'
  return subject && { name: `${verb} ${subject.name}`, input: subject.input, outcome }
}

export const tables = (cache: Cache, now: number): Listing[] => [
  {
    title: 'Cache',
    rows: entriesIn(cache).map(([id, { input, time }]) => {
      const { status, refreshing, value, error } = readingAt(cache, id)
      return {
        resource: nameIn(id),
        input,
        status: refreshing ? 'refreshing' : status,
        age: time === undefined ? '' : `${Math.max(Math.round((now - time) / 1000), 0)} s`,
        needed: neededIn(cache).has(id),
        value: value ?? error,
      }
    }),
  },
  {
    title: 'Pending writes',
    rows: cache.writes.map((write) => ({
      write: write.name,
      input: write.input,
      status: isSendable(cache.writes, write) ? 'sent' : 'waiting',
    })),
  },
]

/** All that an app can see of a cache. */
export const outline = (cache: Cache): unknown => ({
  entries: Object.fromEntries(
    entriesIn(cache).map(([id, entry]) => [id, { ...readingAt(cache, id), ...shownIn(entry) }]),
  ),
  writes: cache.writes.map(({ name, input }) => ({ name, input })),
})
