import { printBriefly } from '../../../history/print-value'
import { sameValue } from '../../../program/same-value'
import { apply, flushPages } from '../../program/apply'
import { addressOf } from '../../program/browser/documents'
import type { Coroutine } from '../../program/coroutine'
import { copyOf } from '../../program/server/copy'
import { simulate } from '../../program/simulation'
import type { Subject, Tab } from '../../program/state'
import { restingMove } from '../moves/resting'
import { type TabState, tabStateOf } from '../observe/observer'
import type { SearchConfig } from '../options'

/** A page that takes more moves than this to load is not compared. */
const MAX_MOVES = 20

/**
 * The program as it would start if the tab were reloaded. Everything is copied, except the server's
 * `state`.
 */
function reloaded(tab: Tab, state: unknown, seed: number): Subject {
  const { simulation, device } = tab
  const { subject } = simulation
  const { address, stack, storage } = tab.profile!
  const local = new Map(device.local)
  const databases = structuredClone(device.databases)
  return {
    ...subject,
    browser: { ...subject.browser, url: addressOf(tab), now: simulation.now(), seed },
    server: subject.server && { ...subject.server, init: () => state },
    restored: {
      device: {
        ...device,
        local,
        databases,
        locks: [],
        channels: [],
        openDatabases: [],
        watches: [],
        lapsed: { ...device.lapsed },
      },
      profile: {
        address,
        storage: { local, session: new Map(storage.session) },
        ...(stack && { stack: { ...stack, entries: stack.entries.map((one) => ({ ...one })) } }),
      },
    },
  }
}

export interface FreshLoad extends TabState {
  readonly title: string | undefined
}

/** Enough for the pages of an app, and little to keep in memory. */
const MAX_CACHED = 200

interface CachedLoad {
  /** Copies of the server's state and the browser's databases. */
  readonly data: unknown
  readonly load: FreshLoad
}

const caches = /* @__PURE__ */ new WeakMap<Subject, Map<string, CachedLoad>>()

/**
 * Does what `loadAfresh` does, and reuses the result while the address and the data are the same.
 */
export function* loadCached(
  config: SearchConfig,
  tab: Tab,
  isLast: boolean,
): Coroutine<FreshLoad | undefined> {
  const { device, server, simulation, profile } = tab
  const cache = caches.get(config.program) ?? new Map<string, CachedLoad>()
  caches.set(config.program, cache)
  const { stack, storage } = profile!
  const entry = printBriefly(stack?.entries[stack.index].state, Infinity)
  const key = JSON.stringify([
    tab.name,
    addressOf(tab),
    entry,
    simulation.now(),
    device.jar,
    ...storage.local,
    ...storage.session,
  ])
  const data = [server?.state, device.databases]
  const known = cache.get(key)
  if (known && sameValue(known.data, data)) return known.load

  const load = yield* loadAfresh(config, tab, isLast, 1)
  // Only a load from before any write is cached, since that is the likeliest to be needed again.
  const copy = load && !known && !server?.log.length && cache.size < MAX_CACHED && copyOf(data)
  if (copy) cache.set(key, { data: copy, load })
  return load
}

/**
 * Loads the tab's address in a separate simulation, so that the story can go on. It gives nothing
 * if the load changes the server, or if the server cannot be copied and the story is not over.
 */
export function* loadAfresh(
  config: SearchConfig,
  tab: Tab,
  isLast: boolean,
  seed: number,
): Coroutine<FreshLoad | undefined> {
  const { server, simulation, name } = tab
  const copy = server && copyOf(server.state)
  if (server && copy === undefined && !isLast) return
  let fresh: Tab | undefined
  try {
    fresh = simulate(reloaded(tab, copy ?? server?.state, seed), simulation.args, name)
    for (let count = 0; count < MAX_MOVES; count++) {
      yield* flushPages(fresh)
      const move = restingMove(config, fresh)
      if (move) yield* apply(fresh, move)
      else if (server && !sameValue(fresh.server!.state, server.state)) return
      else return { ...tabStateOf(fresh), title: fresh.host!.page?.title }
    }
  } catch {
    // The error is ignored here. A story that reloads will find it, and that story can be replayed.
  } finally {
    fresh?.driver!.clear()
  }
}
