import { seedOf } from '../browser/tab-host'
import { type Overrides, overridesOf } from '../dom/overrides'
import type { Timers } from '../dom/timers'
import { createRandom } from '../random'
import type { Tab } from '../state'

function storageOf({ host, profile }: Tab, area: 'local' | 'session'): Storage {
  const { getItem, setItem, removeItem } = host!.storage(area)
  const keys = (): string[] => [...profile!.storage[area].keys()]
  return {
    get length() {
      return keys().length
    },
    key: (index) => keys()[index] ?? null,
    getItem,
    setItem: (key, value) => setItem(key, `${value}`),
    removeItem,
    clear: () => keys().forEach((key) => removeItem(key)),
  }
}

/**
 * What components read from the browser, for one load of a tab. Libraries make ids from `Math.random`,
 * and compare `Date.now` with their timers, so those too must be the same each time a story is played.
 */
export function pageGlobals(tab: Tab, window: object, timers: Timers, history: History): Overrides {
  const members = {
    history,
    localStorage: storageOf(tab, 'local'),
    sessionStorage: storageOf(tab, 'session'),
  }
  const start = Date.now() - timers.now()
  return [
    ...[...new Set([globalThis, window])].flatMap((target) => overridesOf(target, members)),
    // The complement keeps these numbers apart from those of the program's `random`.
    ...overridesOf(Math, { random: createRandom(~seedOf(tab)).next }),
    ...overridesOf(Date, { now: () => start + timers.now() }),
    ...overridesOf(performance, { now: timers.now }),
  ]
}
