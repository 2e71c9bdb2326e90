import { type RootOptions, viewOf } from '../../adapters/bundled'
import { reporters, viewReporter } from '../program/reporters'
import { createStore } from '../program/store'
import { idleWorld, realWorld, type World } from '../program/world'
import { propsOf } from '../view/patch/component'
import { ownAttrs } from '../view/patch/lifecycle'
import { type Attributes, Kind, toList, type VirtualNode } from '../view/vnode/vnode'

type View = (this: unknown, input: unknown) => unknown
type AnyRootOptions = RootOptions<object, unknown, Attributes>

/** Performs `action` and `func` effects. All others wait for ever, and are never started. */
const synchronousWorld: World = {
  ...idleWorld,
  borrows: true,
  call: (call, ...settlers) =>
    (call.type === 'func' ? realWorld : idleWorld).call(call, ...settlers),
}

function viewRoot(options: AnyRootOptions, vnode: VirtualNode): unknown {
  const { init, update, onError } = options
  const attrs = ownAttrs(vnode.attrs ?? {})
  const errors: unknown[] = []
  const config = {
    init: () => init(attrs),
    update,
    onError: onError ?? ((error: unknown) => errors.push(error)),
  }
  const store = createStore(config, synchronousWorld)
  reporters.set(store.dispatch, viewReporter(onError))
  store.stop()
  if (errors.length) throw errors[0]
  return viewOf(options, attrs, store, toList(vnode.children))
}

/** Runs a component's view once. Of its hooks, only `oninit` is called. */
export function viewComponent(vnode: VirtualNode): unknown {
  const { tag, key, attrs = {} } = vnode
  if (vnode.kind === Kind.Function) {
    const props = propsOf(vnode)
    const output = (tag as View)(props)
    return typeof output === 'function' ? output(props) : output
  }
  const { rootOptions } = tag as { rootOptions?: AnyRootOptions }
  if (rootOptions) return viewRoot(rootOptions, vnode)
  const live = vnode.live ?? {
    tag,
    key,
    attrs,
    children: toList(vnode.children),
    state: Object.create(tag as object),
  }
  const state = live.state as { oninit?: View; view: View }
  state.oninit?.(live)
  ;(attrs.oninit as View | undefined)?.call(state, live)
  return state.view(live)
}
