import { watchMismatches } from './checks/mismatches'
import { Flag } from './dom/instance'
import { adoptChildren } from './hydration/adopt'
import { rememberEdits } from './hydration/early-edits'
import { replayMissedEvents } from './hydration/missed-events'
import { pass } from './patch/pass'
import { mount, type Root, rootOf } from './render'
import type { AnyComponent, NoAttrs } from './vnode/types'

/**
 * Takes over the HTML that `renderToString` made, and then behaves as `mount`. It keeps the nodes
 * and what the user has typed, and repairs whatever differs from the view.
 */
export function hydrate(root: Root, component: AnyComponent<NoAttrs>): void {
  const instance = rootOf(root)
  const adopt = (_: unknown, children: unknown): void => {
    instance.adopt = undefined
    const walk = pass!
    const mismatch =
      process.env.NODE_ENV !== 'production' ? watchMismatches(root, walk.after) : () => {}
    const replayEdits = rememberEdits(root)
    const adopted = adoptChildren(instance, walk, children, mismatch)
    walk.later.push(replayEdits, () => adopted.forEach(replayMissedEvents))
  }
  // A page that no server has filled in, such as a service worker's, still has the mark for its body.
  const isShell = root.firstChild?.nodeName === '#comment' && root.firstChild.nodeValue === 'ulmus'
  // What is in a root that has been drawn is not the server's.
  if (instance.flags & Flag.New && component && !isShell) instance.adopt = adopt
  try {
    mount(root, component)
  } finally {
    instance.adopt = undefined
  }
}
