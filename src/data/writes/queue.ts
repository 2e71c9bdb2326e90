// Which of the pending writes may be sent: those that wait for no earlier one with the same subject.
import { listChanges } from '../../part'
import type { PendingWrite } from '../state/cache'

type Writes = readonly PendingWrite[]

/** The writes of each subject, oldest first, and each write by its ticket. */
interface Queues {
  readonly bySubject: Map<string, PendingWrite[]>
  readonly byTicket: Map<unknown, PendingWrite>
}

/** Cached for each list of writes. A list that differs by one change takes over the cache of the one before. */
const known = /* @__PURE__ */ new WeakMap<Writes, Queues>()

function join({ bySubject, byTicket }: Queues, write: PendingWrite): void {
  byTicket.set(write.ticket, write)
  for (const subject of write.subjects)
    if (!bySubject.get(subject)?.push(write)) bySubject.set(subject, [write])
}

function leave({ bySubject, byTicket }: Queues, write: PendingWrite): void {
  byTicket.delete(write.ticket)
  for (const subject of write.subjects) {
    const line = bySubject.get(subject)!
    line.splice(line.indexOf(write), 1)
    if (!line.length) bySubject.delete(subject)
  }
}

function queuesOf(writes: Writes): Queues {
  if (!known.has(writes)) {
    const lines: Queues = { bySubject: new Map(), byTicket: new Map() }
    for (const write of writes) join(lines, write)
    known.set(writes, lines)
  }
  return known.get(writes)!
}

export const isSendable = (writes: Writes, write: PendingWrite): boolean =>
  write.subjects.every((subject) => queuesOf(writes).bySubject.get(subject)![0] === write)

/** The writes that have come or gone, and those that waited for one that has gone. */
export function writeChanges(
  before: Writes = [],
  after: Writes,
): ReturnType<typeof listChanges<PendingWrite>> {
  const changes = listChanges(before, after, ({ ticket }) => ticket)
  const lines = queuesOf(before)
  const gone = changes.flatMap(([ticket]) => lines.byTicket.get(ticket) ?? [])
  const added = changes[0]?.[1]
  if (changes.length === 1 && (!added || (!gone.length && added === after.at(-1)))) {
    if (added) join(lines, added)
    else leave(lines, gone[0])
    known.delete(before)
    known.set(after, lines)
  }
  const freed = gone
    .flatMap(({ subjects }) => subjects)
    .flatMap((subject) => queuesOf(after).bySubject.get(subject)?.[0] ?? [])
  return [...changes, ...freed.map((write) => [write.ticket, write] as const)]
}
