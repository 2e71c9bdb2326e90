import { patchOutput } from './children'
import { Flag, type FunctionInstance, type HookArgument, type Instance } from '../dom/instance'
import { hasHooks, startHooks } from './lifecycle'
import { setRendering } from '../checks/messages'
import { fail } from '../dom/errors'
import { skip } from './placement'
import type { AnyComponent } from '../vnode/types'
import { type Attributes, Kind, read, same, sameMembers, toList, VirtualNode } from '../vnode/vnode'

type View = (input: unknown) => unknown

const memoized = new WeakSet<object>()

/**
 * Returns a component that is not redrawn while its props are shallowly equal, unless an event
 * happens inside it.
 */
export function memo<Component extends AnyComponent<never>>(component: Component): Component {
  const copy = typeof component === 'function' ? component.bind(null) : Object.create(component)
  memoized.add(copy)
  return copy
}

function sameAttrs(a: Attributes | undefined, b: Attributes | undefined): boolean {
  let size = 0
  let equal = 0
  for (const _ in b) size++
  for (const name in a) {
    // In place, `b[name]` is fastest. It escapes the trap that `read` tells of if it never meets one
    // name alone, so single props take the other way, and the loop does not end early.
    const value = size > 1 ? b![name] : read(b, name)
    equal += same(a[name], value) && (value !== undefined || (b && name in b)) ? 1 : NaN
  }
  return equal === size
}

/** Whether `child` is the memoized component that is there already, with the same props. */
export function isUnchanged(old: Instance, child: unknown): boolean {
  return (
    (old.flags & (Flag.Memo | Flag.Dirty)) === Flag.Memo &&
    child instanceof VirtualNode &&
    child.tag === old.tag &&
    sameAttrs(child.attrs, old.attrs) &&
    (old.live === undefined
      ? child.children === undefined
      : sameMembers(toList(old.live.children), toList(child.children)))
  )
}

export function propsOf({ attrs, children }: VirtualNode): Attributes {
  return { ...attrs, children: children === undefined ? (attrs?.children ?? []) : toList(children) }
}

function callFunction(instance: FunctionInstance, vnode: VirtualNode): unknown {
  const props = propsOf(vnode)
  const view = (instance.view ?? instance.tag) as View
  const output = view(props)
  return instance.view || typeof output !== 'function'
    ? output
    : (instance.view = output as View)(props)
}

export function patchComponent(instance: Instance, vnode: VirtualNode, host: Instance): void {
  const isObject = instance.kind === Kind.Object
  if (instance.flags & Flag.New && memoized.has(instance.tag as object)) instance.flags |= Flag.Memo
  instance.flags &= ~Flag.Dirty
  instance.attrs = vnode.attrs
  let live: HookArgument | undefined
  if (isObject || instance.live || vnode.children !== undefined || hasHooks(vnode.attrs))
    live = startHooks(instance, vnode)

  let output
  try {
    if (process.env.NODE_ENV !== 'production') setRendering(instance)
    output = isObject
      ? (read(live!.state, 'view') as View).call(live!.state, live)
      : callFunction(instance, vnode)
  } catch (error) {
    fail(instance, error)
    return skip(instance)
  } finally {
    if (process.env.NODE_ENV !== 'production') setRendering(null)
  }
  patchOutput(instance, output, host)
}
