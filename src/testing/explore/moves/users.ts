import type { Move } from '../../program/moves'
import type { Simulation, Tab } from '../../program/state'
import type { SearchConfig } from '../options'

/** The same move, made in this tab. */
export const inTab = (tab: Tab, move: Move): Move =>
  tab === tab.simulation.tabs[0] ? move : { ...move, who: tab.name }

/** The moves that open every tab but the first. */
export function openTabMoves({ users = {}, first }: SearchConfig): Move[] {
  return Object.entries(users).flatMap(([name, { tabs = 1, ...browser }]): Move[] => [
    ...(name === first ? [] : [{ type: 'openBrowser', name, browser } as const]),
    ...Array.from({ length: tabs - 1 }, (_, index): Move => ({
      type: 'openTab',
      name: `${name}${index + 2}`,
      who: name === first ? undefined : name,
    })),
  ])
}

const reopen = (tab: Tab): Move =>
  inTab(tab, { type: 'openTab', name: tab.simulation.nameFor(tab.device.user) })

const openBeside = ({ simulation, device }: Tab): number =>
  simulation.tabs.filter((tab) => tab.device === device && !tab.isClosed).length

/** The moves that bring each user back online, with a tab open. */
export const recoveries = ({ tabs }: Simulation): Move[] =>
  tabs.flatMap((tab) => {
    if (!tab.device.isOnline) return [inTab(tab, { type: 'online' })]
    return tab.isClosed && !openBeside(tab) ? [reopen(tab)] : []
  })

/** The moves that take a tab offline or online, break its connections, close it or reopen it. */
export function disruptionsOf({ users, has }: SearchConfig, tab: Tab): Move[] {
  if (!users) return []
  if (tab.isFrozen) return [inTab(tab, { type: 'resume' })]
  if (tab.isClosed)
    return openBeside(tab) < (users[tab.device.user]?.tabs ?? 1) ? [reopen(tab)] : []
  const { isOnline } = tab.device
  const possible = {
    online: !isOnline,
    offline: isOnline && has('offline'),
    disconnect: tab.connections.all.length > 0 && has('disconnect'),
    close: has('close'),
  }
  return (['online', 'offline', 'disconnect', 'close'] as const)
    .filter((type) => possible[type])
    .map((type) => inTab(tab, { type }))
}
