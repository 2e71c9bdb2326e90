// What a browser does to a page that stays open: it freezes it, and clears what the site has stored.
import { ImpossibleMove } from '../pending'
import type { Tab } from '../state'
import { startWatches } from './device'
import { loseCookies } from './session'

export function freeze(tab: Tab): void {
  tab.isFrozen = true
  startWatches(tab.device)
}

/** What was held runs first, and then each timer that is overdue fires once. */
export function resume(tab: Tab): void {
  if (!tab.isFrozen) throw new ImpossibleMove('This tab is not frozen, so it cannot resume.')
  const { simulation, world } = tab
  tab.isFrozen = false
  for (const timer of world.timers) timer.due = Math.max(timer.due, simulation.clock.time)
  simulation.tasks.push(...tab.heldTasks.splice(0))
  tab.later(() => [...tab.host!.returnListeners].forEach((listener) => listener()))
}

/** As in a browser, no page gets a `storage` event, and only an open database is told. */
export function clearStorage({ device, simulation }: Tab): void {
  device.local.clear()
  for (const records of device.databases.values()) records.clear()
  loseCookies(device, device.jar)
  for (const tab of simulation.tabs) if (tab.device === device) tab.profile!.storage.session.clear()
  for (const { tab, closed } of device.openDatabases) tab.later(closed)
}
