import { watchWindow } from '../../../../effects/browser/events'
import { createHost, type MemoryHost } from '../../../server/host'
import { refuseSecondRun } from '../mount/view-store'
import { createRandom } from '../random'
import type { Tab } from '../state'
import { sharedBy } from './device'

/** Gives an event of the window to the tab's `onWindow` subscriptions, once the step has ended. */
export function emitWindowEvent(tab: Tab, type: string, fields: object = {}): void {
  tab.later(() => {
    for (const { source, emit } of [...tab.world.listeners]) {
      if (source.start === watchWindow && (source.input as Event).type === type)
        emit(Object.assign(new Event(type), fields))
    }
  })
}

/**
 * The seed depends only on the tab's name and load, so that removing a tab from a story changes no
 * other.
 */
export const seedOf = ({ name, loads, simulation }: Tab): number =>
  [...`${name} ${loads}`].reduce(
    (seed, letter) => Math.imul(seed ^ letter.charCodeAt(0), 0x01000193),
    simulation.subject.browser?.seed ?? 0,
  )

/** The host for one load of a tab. */
export function createTabHost(tab: Tab): MemoryHost {
  const { device, simulation, world, crashes } = tab
  const host = createHost(
    tab.profile!,
    { now: world.now, report: (error) => crashes.push(error) },
    (arrival) => tab.driver?.arrive(arrival),
  )
  const { storage } = host
  const { next } = createRandom(seedOf(tab))

  const write = (key: string, newValue: string | null): void => {
    const oldValue = device.local.get(key) ?? null
    if (newValue === oldValue) return
    if (newValue === null) device.local.delete(key)
    else device.local.set(key, newValue)
    for (const other of simulation.tabs) {
      if (other !== tab && other.device === device)
        emitWindowEvent(other, 'storage', { key, oldValue, newValue })
    }
  }
  const local = {
    ...storage('local'),
    setItem: write,
    removeItem: (key: string) => write(key, null),
  }

  return Object.assign(host, {
    storage: (area: 'local' | 'session') => (area === 'local' ? local : storage(area)),
    random() {
      const number = next()
      simulation.recorder?.drewRandom(tab, number)
      return number
    },
    focus: (selector: string) => tab.driver?.focus(selector),
    starting: (program: object) => refuseSecondRun(tab, program),
    shared: sharedBy(tab),
  })
}
