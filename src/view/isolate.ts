import { domOf } from './dom/native'
import { patchComponent } from './patch/component'
import { syncControl } from './dom/controls'
import {
  ancestry,
  createInstance,
  Flag,
  type HookArgument,
  type Instance,
  leavesOf,
} from './dom/instance'
import { errorListeners } from './dom/errors'
import { pass, runPass } from './patch/pass'
import { repair } from './patch/repair'
import { claim, invalidate, redrawers } from './schedule'
import { Kind, type VirtualNode } from './vnode/vnode'

/** An object component that is redrawn apart from its parent. */
export interface Isolated {
  /** Redraws this component, and nothing around it. */
  readonly invalidate: () => void
  /** To be called when the component is removed. */
  readonly release: () => void
}

/** Redraws the components that are due among the host's children, with the cursor in step. */
function sweep(parent: Instance, host: Instance, first: Instance): void {
  for (let at = parent.first; at; at = at.next) {
    if (at.dom) pass!.cursor = at
    else if (at === first || claim(at)) patchComponent(at, at.live as unknown as VirtualNode, host)
    else sweep(at, host, first)
  }
}

function redrawAlone(instance: Instance): void {
  const chain = ancestry(instance)
  if (chain.some((at) => at.flags & Flag.Leaving)) return
  const host = chain.find((at) => at.dom)!
  runPass(chain.at(-1)!, () => {
    const leaf = leavesOf(instance)[0]
    pass!.depth = chain.length - 1
    // Its own first node marks its place. With none it takes a walk over its siblings, and the
    // others that are due share that walk, so that it is not made once for each.
    if (leaf && domOf(leaf).parentNode === host.dom) {
      const previous = createInstance(Kind.Element, null)
      if ((previous.dom = domOf(leaf).previousSibling)) pass!.cursor = previous
      patchComponent(instance, instance.live as unknown as VirtualNode, host)
    } else sweep(host, host, instance)
    repair(host)
    // The options may have arrived in this redraw, later than the value.
    const select = chain.find((at) => at.flags & Flag.Control)
    if (select) syncControl(select)
  })
}

/**
 * Call it in `oninit`. From then on a parent's redraw skips the component while its attrs are the
 * same, and `onError` hears the errors of the views and hooks inside it.
 */
export function isolate(vnode: unknown, onError: ((error: unknown) => void) | undefined): Isolated {
  const instance = (vnode as HookArgument).owner
  errorListeners.set(instance, onError)
  instance.flags |= Flag.Memo
  redrawers.set(instance, () => redrawAlone(instance))
  return { invalidate: () => invalidate(instance), release: () => void redrawers.delete(instance) }
}
