import { watchMismatches } from './checks/mismatches'
import { Flag } from './dom/instance'
import { adoptChildren } from './hydration/adopt'
import { rememberEdits } from './hydration/early-edits'
import { replayMissedEvents } from './hydration/missed-events'
import { mount, mountWith, type Root, rootOf } from './render'
import type { AnyComponent, NoAttrs } from './vnode/types'

/**
 * Takes over the HTML that `renderToString` made, and then behaves as `mount`. It keeps the nodes
 * and what the user has typed, and repairs whatever differs from the view.
 */
export function hydrate(root: Root, component: AnyComponent<NoAttrs>): void {
  // What is in a root that has been drawn is not the server's.
  if (!(rootOf(root).flags & Flag.New)) return mount(root, component)
  mountWith(root, component, (instance, pass, patch) => {
    const mismatch =
      process.env.NODE_ENV !== 'production' ? watchMismatches(root, pass.after) : () => {}
    const replayEdits = rememberEdits(root)
    const adopted = adoptChildren(instance, pass, patch, mismatch)
    pass.later.push(replayEdits, () => adopted.forEach(replayMissedEvents))
  })
}
