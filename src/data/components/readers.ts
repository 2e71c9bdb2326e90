// The components that read from the cache.
import type { Needs } from '../../index'
import { type Observer, sameValue } from '../../part'
import { DEFINITION, flatten } from '../definitions/definition'
import { type Cache, dataAction, entryAt } from '../state/cache'
import { CACHE, type Reading } from '../state/reading'
import { tableChanges } from '../state/table'
import type { Link } from './connect'
import { type ComponentsState, type EntryNeed, type Step } from './state'

interface Memory {
  value?: unknown
  /** By id, the functions of the paged lists that it reads. They keep their identity. */
  controls?: Map<string, object>
  /** What the hook is subscribed to, and what it was before. */
  recent?: readonly (readonly EntryNeed[])[]
}

interface Readers {
  readonly observe: (memory: Memory, needs: Needs) => Observer<unknown>
  /** Calls the listeners whose reading may differ between two caches. */
  readonly tell: (before: Cache, after: Cache) => void
  readonly difference: (state: ComponentsState) => Step | false
}

/** A need of mounted components, with a listener for each. */
interface Held {
  readonly need: EntryNeed
  readonly listeners: Set<() => void>
}

/** The cache keeps the identity of an equal value, so a long list need not be looked into. */
function sameReading(last: unknown, next: unknown): boolean {
  const [a, b] = [last, next] as [Reading<unknown> | undefined, Reading<unknown>]
  return (
    a?.status === b.status &&
    Object.is(a.value, b.value) &&
    a.error === b.error &&
    a.refreshing === b.refreshing
  )
}

export function createReaders({ cacheIn, definitionOf, dispatch, needOf, changed }: Link): Readers {
  const held = new Map<string, Held>()
  /** The listeners whose value depends on more than the entries that they name. */
  const broad = new Set<() => void>()

  const check = (need: EntryNeed): void => {
    if (!need.read || DEFINITION in need)
      throw new TypeError('useRead got what is not a need. Make each with resource.of(input).')
    if (need.id) definitionOf(need.name)
    if ('list' in need)
      throw new TypeError(`useRead cannot count the pages of ${need.name}. Make it a pagedList.`)
  }

  const keepsPrevious = ({ id, name }: EntryNeed): boolean =>
    !!id && definitionOf(name).keepPrevious

  const valueOf = (needs: Needs, cache: Cache, memory: Memory): unknown => {
    if (Array.isArray(needs)) return needs.map((one) => valueOf(one, cache, memory))
    if (!needs) return
    const need = needs as EntryNeed
    const reading = readingOf(need, cache, memory)
    if (!need.controls) return reading
    const known = (memory.controls ??= new Map())
    if (!known.has(need.id))
      known.set(
        need.id,
        need.controls((step) => dispatch(dataAction(step))),
      )
    return { ...(reading as object), ...known.get(need.id) }
  }

  const readingOf = (need: EntryNeed, cache: Cache, memory: Memory): unknown => {
    const context = { [CACHE]: cache }
    // A component is drawn with a new input before the cache has heard of it.
    if (keepsPrevious(need) && !entryAt(cache, need.id)) {
      const previous = memory.recent
        ?.flatMap((needs) => needs.filter(({ name }) => name === need.name))
        .map((last) => last.read(context) as Reading<unknown>)
        .find(({ status }) => status === 'ready')
      if (previous) return { ...previous, error: undefined, refreshing: true }
    }
    return need.read(context)
  }

  const mount = (needs: readonly EntryNeed[], listener: () => void): (() => void) => {
    // The need for a write's `waiting` names no entry.
    const entries = needs.filter(({ id }) => id)
    if (needs.some((need) => !need.id || keepsPrevious(need))) broad.add(listener)
    for (const need of entries) {
      const key = need.id
      if (!held.has(key)) held.set(key, { need, listeners: new Set() })
      held.get(key)!.listeners.add(listener)
    }
    changed()
    return () => {
      broad.delete(listener)
      for (const { id: key } of entries) {
        const listeners = held.get(key)?.listeners
        if (listeners?.delete(listener) && !listeners.size) held.delete(key)
      }
      changed()
    }
  }

  return {
    observe(memory, needs) {
      const all = Array.isArray(needs)
        ? flatten<EntryNeed>(needs)
        : needs
          ? [needs as EntryNeed]
          : []
      if (process.env.NODE_ENV !== 'production') all.forEach(check)
      const isSame =
        needs && all[0] === needs && all[0].id && !all[0].controls ? sameReading : sameValue
      return {
        key: all.map(({ id }) => id).join('\n') + all.length,
        select(state) {
          const value = valueOf(needs, cacheIn(state), memory)
          return isSame(memory.value, value) ? memory.value : (memory.value = value)
        },
        subscribe(listener) {
          memory.recent = [all, memory.recent?.[0] ?? []]
          for (const id of memory.controls?.keys() ?? [])
            if (!all.some((need) => need.id === id)) memory.controls!.delete(id)
          return mount(all, listener)
        },
      }
    },

    tell(before, after) {
      if (before === after) return
      const changes: [id: string, value?: unknown][] = tableChanges(before.reads, after.reads)
      for (const name in { ...before.entries, ...after.entries })
        tableChanges<unknown>(before.entries[name], after.entries[name] ?? {}, changes)
      const due = new Set(broad)
      for (const [id] of changes) held.get(id)?.listeners.forEach((listener) => due.add(listener))
      for (const listener of due) listener()
    },

    difference({ needs }) {
      const missing = new Map(held)
      const lost = needs.filter((wanted) => !missing.delete(needOf(wanted).id))
      const gained = Array.from(missing.values(), ({ need: { name, input } }) => ({ name, input }))
      return gained.length + lost.length > 0 && { type: 'needed', gained, lost }
    },
  }
}
