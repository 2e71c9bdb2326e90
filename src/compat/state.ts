import type { Attributes } from '../view/vnode/vnode'

interface Holder {
  readonly tag: unknown
  state: Attributes | undefined
}

interface State extends Attributes {
  readonly oninit?: (vnode: Holder) => unknown
  readonly view: (vnode: Holder) => unknown
}

function instantiate(vnode: Holder): State {
  const { tag } = vnode
  if (typeof tag !== 'function') return Object.create(tag as object)
  const state =
    typeof tag.prototype?.view === 'function' ? Reflect.construct(tag, [vnode]) : tag(vnode)
  if (typeof state?.view === 'function') return state
  throw new TypeError(
    `The closure component ${tag.name || '(no name)'} returned no object with a view. In ulmus/compat a function must return { view }.`,
  )
}

/** The state of an object, closure or class component. */
export function createState(vnode: Holder): State {
  try {
    return instantiate(vnode)
  } catch (error) {
    // The first view throws the error, where the renderer expects one. The next tries again.
    let reported = false
    return {
      view(later) {
        if (!reported) {
          reported = true
          throw error
        }
        const state = (later.state = instantiate(later))
        state.oninit?.(later)
        return state.view(later)
      },
    }
  }
}
