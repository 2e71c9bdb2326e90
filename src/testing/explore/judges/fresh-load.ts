import { printBriefly } from '../../../history/print-value'
import { sameValue } from '../../../program/same-value'
import { apply, rest } from '../../program/apply'
import { addressOf } from '../../program/browser/documents'
import type { Run } from '../../program/run'
import { simulate } from '../../program/scene'
import { copyOf } from '../../program/server/traffic'
import type { Simulation, Subject } from '../../program/simulation'
import { type Sight, sightOf } from '../journal'
import type { Rules } from '../options'
import { restingMove } from '../rest'

/** A page that takes more moves than this to load is not compared. */
const MAX_MOVES = 20

/** The program, as it would start if the tab were reloaded. Nothing of the tab's is shared but `state`. */
function reloaded(tab: Simulation, state: unknown, seed: number): Subject {
  const { scene, device } = tab
  const { subject } = scene
  const { address, stack, storage } = tab.profile!
  const local = new Map(device.local)
  const databases = structuredClone(device.databases)
  return {
    ...subject,
    browser: { ...subject.browser, url: addressOf(tab), now: scene.now(), seed },
    server: subject.server && { ...subject.server, init: () => state },
    resumes: {
      device: { ...device, local, databases, locks: [], channels: [] },
      profile: {
        address,
        storage: { local, session: new Map(storage.session) },
        ...(stack && { stack: { ...stack, entries: stack.entries.map((one) => ({ ...one })) } }),
      },
    },
  }
}

export interface FreshLoad extends Sight {
  readonly title: string | undefined
}

/** Enough for the pages of an app, and little to keep in memory. */
const MAX_REMEMBERED = 200

interface Remembered {
  /** Copies of the server's state and the browser's databases. */
  readonly data: unknown
  readonly load: FreshLoad
}

const memories = /* @__PURE__ */ new WeakMap<Subject, Map<string, Remembered>>()

/** The same as `loadAfresh`, but a search loads each address only once for as long as its data is the same. */
export function* recallOrLoad(
  rules: Rules,
  tab: Simulation,
  isLast: boolean,
): Run<FreshLoad | undefined> {
  const { device, server, scene, profile } = tab
  const memory = memories.get(rules.program) ?? new Map<string, Remembered>()
  memories.set(rules.program, memory)
  const { stack, storage } = profile!
  const entry = printBriefly(stack?.entries[stack.index].state, Infinity)
  const key = JSON.stringify([
    tab.name,
    addressOf(tab),
    entry,
    scene.now(),
    device.jar,
    ...storage.local,
    ...storage.session,
  ])
  const data = [server?.state, device.databases]
  const known = memory.get(key)
  if (known && sameValue(known.data, data)) return known.load

  const load = yield* loadAfresh(rules, tab, isLast, 1)
  // What was loaded before anything was written is the likeliest to be asked for again.
  const copy = load && !known && !server?.log.length && memory.size < MAX_REMEMBERED && copyOf(data)
  if (copy) memory.set(key, { data: copy, load })
  return load
}

/**
 * What a reload would show, found beside the story so that it can go on. There is no answer if the
 * load changes the server, or if the server cannot be copied and the story is not over.
 */
export function* loadAfresh(
  rules: Rules,
  tab: Simulation,
  isLast: boolean,
  seed: number,
): Run<FreshLoad | undefined> {
  const { server, scene, name } = tab
  const copy = server && copyOf(server.state)
  if (server && copy === undefined && !isLast) return
  let fresh: Simulation | undefined
  try {
    fresh = simulate(reloaded(tab, copy ?? server?.state, seed), scene.args, name)
    for (let count = 0; count < MAX_MOVES; count++) {
      yield* rest(fresh)
      const move = restingMove(rules, fresh)
      if (move) yield* apply(fresh, move)
      else if (server && !sameValue(fresh.server!.state, server.state)) return
      else return { ...sightOf(fresh), title: fresh.host!.page?.title }
    }
  } catch {
    // A load that throws is found by a story that reloads, which can also be told again.
  } finally {
    fresh?.screen!.clear()
  }
}
