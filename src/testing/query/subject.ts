import { createVnode } from '../../view/vnode/hyperscript'
import type { Children } from '../../view/vnode/types'
import { type Attributes, VirtualNode } from '../../view/vnode/vnode'

type Callable = (input: object) => unknown

const hasView = (value: unknown): boolean =>
  typeof (value as Attributes | null | undefined)?.view === 'function'

/** An object component whose `state` is the given object, as that of Mithril's closures and classes is. */
const withState = (state: unknown): object => ({
  oninit(vnode: { state: { oninit?: Callable } }) {
    vnode.state = state as object
    vnode.state.oninit?.(vnode)
  },
  view: () => null,
})

/**
 * A function may be ours, which takes props, or Mithril's closure or class, which takes a vnode.
 * Only its first result tells, so its first argument serves as both.
 */
function eitherKind(component: Callable, attrs: Attributes): Callable {
  return (props) => {
    const both = Object.hasOwn(props, 'attrs')
      ? props
      : Object.defineProperty(props, 'attrs', { value: attrs })
    let first: unknown = hasView(component.prototype)
      ? Reflect.construct(component, [both])
      : component(both)
    if (typeof first === 'function') return first
    if (hasView(first)) {
      const adapter = withState(first)
      return () => createVnode(adapter, attrs, undefined)
    }
    return (later: object) => {
      const output = first === both ? component(later) : first
      first = both
      return output
    }
  }
}

/** The view that `query` mounts for a component with its attrs, or for ready vnodes. */
export function viewOfSubject(subject: unknown, attrs: Attributes = {}): () => Children {
  if (typeof subject !== 'function' && !hasView(subject)) {
    // Mithril's vnodes are not updated when they are used again, so each redraw gets a copy.
    const copy = (vnode: VirtualNode): unknown =>
      Object.assign(Object.create(Object.getPrototypeOf(vnode)), vnode)
    return () => (subject instanceof VirtualNode ? copy(subject) : subject) as Children
  }
  const component = typeof subject === 'function' ? eitherKind(subject as Callable, attrs) : subject
  return () => createVnode(component, { ...attrs }, undefined) as unknown as Children
}
