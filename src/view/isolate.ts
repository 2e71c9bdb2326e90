import { patchComponent } from './patch/component'
import { syncControl } from './dom/controls'
import { ancestry, Flag, type HookArgument, type Instance, leavesOf } from './dom/instance'
import { errorListeners } from './dom/errors'
import { runPass } from './patch/pass'
import { advance } from './patch/placement'
import { repair } from './patch/repair'
import { invalidate, redrawers } from './schedule'
import type { VirtualNode } from './vnode/vnode'

/** An object component that is redrawn apart from its parent. */
export interface Isolated {
  /** Redraws this component, and nothing around it. */
  readonly invalidate: () => void
  /** To be called when the component is removed. */
  readonly release: () => void
}

function redrawAlone(instance: Instance): void {
  const chain = ancestry(instance)
  if (chain.some((at) => at.flags & Flag.Leaving)) return
  const host = chain.find((at) => at.dom)!
  runPass(chain.at(-1)!, (pass) => {
    pass.cursor = instance
    // Its own first node marks its place, with no search among its siblings.
    const node = (instance.flags & Flag.Wrapper ? instance.first! : leavesOf(instance)[0])?.dom
    if (node && node.parentNode === host.dom) advance(instance, node)
    pass.depth = chain.length - 1
    patchComponent(instance, instance.live as unknown as VirtualNode, host)
    repair(host)
    // The options may have arrived in this redraw, later than the value.
    const select = chain.find((at) => at.tag === 'select' && at.flags & Flag.Control)
    if (select) syncControl(select, undefined)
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
