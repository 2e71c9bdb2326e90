import type { Move } from '../program/moves'
import type { Scene } from '../program/scene'
import type { Simulation } from '../program/simulation'
import type { Rules } from './options'

/** The move, as this tab's. */
export const by = (tab: Simulation, move: Move): Move =>
  tab === tab.scene.tabs[0] ? move : { ...move, who: tab.name }

/** The moves that open every tab but the first. */
export function openings({ users = {}, first }: Rules): Move[] {
  return Object.entries(users).flatMap(([name, { tabs = 1, ...browser }]): Move[] => [
    ...(name === first ? [] : [{ type: 'openBrowser', name, browser } as const]),
    ...Array.from({ length: tabs - 1 }, (_, index): Move => ({
      type: 'openTab',
      name: `${name}${index + 2}`,
      who: name === first ? undefined : name,
    })),
  ])
}

const reopen = (tab: Simulation): Move =>
  by(tab, { type: 'openTab', name: tab.scene.nameFor(tab.device.user) })

const openBeside = ({ scene, device }: Simulation): number =>
  scene.open().filter((tab) => tab.device === device).length

/** The moves that bring each user back online, with a tab open. */
export const recoveries = ({ tabs }: Scene): Move[] =>
  tabs.flatMap((tab) => {
    if (!tab.device.isOnline) return [by(tab, { type: 'online' })]
    return tab.isClosed && !openBeside(tab) ? [reopen(tab)] : []
  })

/** What may happen to a tab and its network now. */
export function upsetsOf({ users, has }: Rules, tab: Simulation): Move[] {
  if (!users) return []
  if (tab.isClosed)
    return openBeside(tab) < (users[tab.device.user]?.tabs ?? 1) ? [reopen(tab)] : []
  const { isOnline } = tab.device
  const possible = {
    online: !isOnline,
    offline: isOnline && has('offline'),
    disconnect: tab.lines.all.length > 0 && has('disconnect'),
    close: has('close'),
  }
  return (['online', 'offline', 'disconnect', 'close'] as const)
    .filter((type) => possible[type])
    .map((type) => by(tab, { type }))
}
