import { watchWindow } from '../../../../effects/browser/events'
import { createHost, type MemoryHost } from '../../../server/host'
import { createDice } from '../dice'
import type { Simulation } from '../simulation'
import { sharedBy } from './device'

/** Gives an event of the window to the tab's `onWindow` subscriptions, once the step has ended. */
export function tellWindow(tab: Simulation, type: string, fields: object = {}): void {
  tab.later(() => {
    for (const { source, emit } of [...tab.world.listeners]) {
      if (source.start === watchWindow && (source.input as Event).type === type)
        emit(Object.assign(new Event(type), fields))
    }
  })
}

/** A seed that depends on nothing but these, so that leaving a tab out of a story changes no other. */
const seedOf = ({ name, loads, scene }: Simulation): number =>
  [...`${name} ${loads}`].reduce(
    (seed, letter) => Math.imul(seed ^ letter.charCodeAt(0), 0x01000193),
    scene.subject.browser?.seed ?? 0,
  )

/** The host for one load of a tab. */
export function createTabHost(tab: Simulation): MemoryHost {
  const { device, scene, world, crashes } = tab
  const host = createHost(
    tab.profile!,
    { now: world.now, report: (error) => crashes.push(error) },
    (arrival) => tab.screen?.arrive(arrival),
  )
  const { storage } = host
  const { roll } = createDice(seedOf(tab))

  const write = (key: string, newValue: string | null): void => {
    const oldValue = device.local.get(key) ?? null
    if (newValue === oldValue) return
    if (newValue === null) device.local.delete(key)
    else device.local.set(key, newValue)
    for (const other of scene.open()) {
      if (other !== tab && other.device === device)
        tellWindow(other, 'storage', { key, oldValue, newValue })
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
      const number = roll()
      scene.witness?.drew(tab, number)
      return number
    },
    focus: (selector: string) => tab.screen?.focus(selector),
    shared: sharedBy(tab),
  })
}
