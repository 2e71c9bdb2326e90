import { watchWindow } from '../../../effects/browser/events'
import { watchEventSource } from '../../../effects/browser/event-source'
import { connect } from '../../../effects/browser/socket'
import { watchLinks } from '../../pages/intent'
import { askBeforeUnload } from '../../pages/leaving'
import { isHosted } from '../../program/host'
import { tick } from '../../program/subscription'
import { iterablesIn, phaseOf } from './browser/streams'
import { DOM_SOURCES } from './dom/page'
import type { Tab } from './state'
import type { Listener } from './virtual-world'

/** These are the pages' own, and give the app no action. */
const INTERNAL: readonly unknown[] = [watchLinks, askBeforeUnload]

/** The events of the window that the kit gives on any screen. */
const WINDOW_EVENTS = /^(focus|online|offline|storage)$/

function isRun(tab: Tab, listener: Listener): boolean {
  const { start, input } = listener.source
  if (start === tick || INTERNAL.includes(start)) return true
  if (iterablesIn(tab).includes(listener)) return phaseOf(listener) !== 'foreign'
  if (!tab.host) return false
  if (start === connect || start === watchEventSource)
    return !!tab.simulation.subject.server?.connect
  if (start === watchWindow && WINDOW_EVENTS.test((input as Event).type)) return true
  return DOM_SOURCES.includes(start) ? !!tab.driver?.snapshot().root.element : isHosted(start)
}

/** The subscriptions that give no action unless a test calls `emit`. */
export const unrunIn = (tab: Tab): Listener[] =>
  tab.world.listeners.filter((listener) => !isRun(tab, listener))
