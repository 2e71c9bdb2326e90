import { Flag, type HookArgument, type Instance, leavesOf } from '../dom/instance'
import { attempt, fail, failLate } from '../dom/errors'
import { pass } from './pass'
import { type Attributes, Kind, read, toList, type VirtualNode } from '../vnode/vnode'

export const isHookName = (name: string): boolean =>
  /^on(init|create|(before)?(update|remove))$/.test(name)

/** The attrs less the key and the hooks, which are for the renderer. */
export const ownAttrs = <Attrs extends object>(attrs: Attrs): Attrs =>
  Object.fromEntries(
    Object.entries(attrs).filter(([name]) => name !== 'key' && !isHookName(name)),
  ) as Attrs

export const hasHooks = (attrs: Attributes | undefined): unknown =>
  attrs &&
  (attrs.oninit ??
    attrs.oncreate ??
    attrs.onbeforeupdate ??
    attrs.onupdate ??
    attrs.onbeforeremove ??
    attrs.onremove)

/** One place's own copy of a vnode, with its state and DOM. */
class LiveVnode implements HookArgument {
  readonly tag: unknown
  readonly key: unknown
  readonly attrs: Attributes
  readonly children: unknown
  readonly state: Attributes

  constructor(
    readonly owner: Instance,
    vnode: Pick<VirtualNode, 'tag' | 'key' | 'attrs' | 'children'>,
  ) {
    this.tag = vnode.tag
    this.key = vnode.key
    this.attrs = vnode.attrs ?? {}
    this.children = toList(vnode.children)
    this.state =
      owner.live?.state ?? (owner.kind === Kind.Object ? Object.create(vnode.tag as object) : {})
  }

  get dom(): ChildNode | null | undefined {
    return leavesOf(this.owner)[0]?.dom
  }

  get domSize(): number {
    return leavesOf(this.owner).length
  }
}

/** What each element's `dom` attr returned. */
const cleanups = new WeakMap<Instance, unknown>()

/** An object component's own hook comes first, then the one in its attrs. */
export function callHooks(live: HookArgument, name: string): unknown[] {
  const results = [
    callHook(live, live.owner.kind === Kind.Object && live.state[name]),
    callHook(live, live.attrs[name]),
  ]
  for (const result of results)
    (result as PromiseLike<unknown> | undefined)?.then?.(undefined, (error) =>
      failLate(live.owner, error),
    )
  return results
}

function callHook(live: HookArgument, hook: unknown, old?: HookArgument): unknown {
  if (typeof hook !== 'function') return
  try {
    return old ? hook.call(live.state, live, old) : hook.call(live.state, live)
  } catch (error) {
    fail(live.owner, error)
  }
}

/** Asks the `onbeforeupdate` hooks. */
export function refusesUpdate(instance: Instance, vnode: VirtualNode): boolean {
  const own = instance.kind === Kind.Object && read(instance.live?.state, 'onbeforeupdate')
  const given = vnode.attrs?.onbeforeupdate
  if (!own && !given) return false
  const old = (instance.live ??= new LiveVnode(instance, { ...vnode, attrs: instance.attrs }))
  const next = (vnode.live as HookArgument | undefined) ?? new LiveVnode(instance, vnode)
  return isRefusal(callHook(next, given, old)) || isRefusal(callHook(next, own, old))
}

const isRefusal = (answer: unknown): boolean => answer !== undefined && !answer

/** Gives the instance its live vnode for this patch, calls `oninit`, and books the later hooks. */
export function startHooks(instance: Instance, vnode: VirtualNode): HookArgument {
  const created = instance.flags & Flag.New
  const live = (instance.live =
    (vnode.live as HookArgument | undefined) ?? new LiveVnode(instance, vnode))
  if (created) callHooks(live, 'oninit')

  const later = created ? 'oncreate' : 'onupdate'
  if (live.attrs[later] || live.state[later]) pass!.after.push(() => callHooks(live, later))

  const dom = created && instance.kind === Kind.Element && live.attrs.dom
  if (typeof dom === 'function') {
    pass!.after.push(() => attempt(instance, () => cleanups.set(instance, dom(instance.dom))))
  }
  return live
}

/** Calls `onremove` and the cleanup of `dom`, from the outside in. */
export function endHooks(instance: Instance): void {
  const { live } = instance
  if (live) {
    callHooks(live, 'onremove')
    const cleanup = cleanups.get(instance)
    if (typeof cleanup === 'function') attempt(instance, cleanup as () => void)
  }
  for (let child = instance.first; child; child = child.next) endHooks(child)
}
