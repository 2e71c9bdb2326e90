import { pass } from '../view/patch/pass'
import { Flag, type HookArgument, type Instance, leavesOf } from '../view/dom/instance'
import { type Attributes, isList, Kind, VirtualNode } from '../view/vnode/vnode'
import { adaptAttrs, isOrdinary, needsAdapting } from './attrs'
import { createState } from './state'

/** The renderer is quickest with no list, and with a lone text as a string. */
function contentOf(children: unknown): unknown {
  if (!isList(children) || children.length > 1) return children
  const only = children[0]
  return only instanceof MithrilVnode && only.kind === Kind.Leaf ? only.children : only
}

/** An empty group's `dom` is null once it is drawn. A component has that of what it shows. */
function noDomOf({ kind, flags, first }: Instance): null | undefined {
  if (flags & Flag.New) return
  if (kind === Kind.Fragment || kind === Kind.Trusted) return null
  return first ? noDomOf(first) : undefined
}

/** A select whose value is or becomes null has no choice, even if an option's value is empty. */
function clearChoice(select: Instance, attrs: Attributes): void {
  const wasGiven = select.flags & Flag.New ? 'value' in attrs : select.attrs?.value != null
  if (!wasGiven || attrs.value != null) return
  pass!.after.unshift(() => ((select.dom as HTMLSelectElement).selectedIndex = -1))
}

/**
 * Mithril's vnode: its children are vnodes too, it may be changed until it is drawn, and it then
 * knows its state and its DOM. It is also the object that hooks get.
 */
export class MithrilVnode extends VirtualNode {
  declare readonly attrs: Attributes
  state: Attributes | undefined = undefined
  owner: Instance | undefined = undefined
  /** Its element, if that has no instance. */
  node: ChildNode | undefined = undefined
  override live: HookArgument | undefined = undefined

  constructor(kind: Kind, tag: unknown, key: unknown, attrs: Attributes, children: unknown) {
    super(kind, tag, key, attrs, children, '')
  }

  get dom(): ChildNode | null | undefined {
    return this.owner ? (leavesOf(this.owner)[0]?.dom ?? noDomOf(this.owner)) : this.node
  }

  get domSize(): number | undefined {
    return this.owner ? leavesOf(this.owner).length : this.node && 1
  }

  override flatten(node: ChildNode): unknown {
    if (this.owner !== undefined || needsAdapting(this.attrs)) return false
    this.node ??= node
    return contentOf(this.children)
  }

  override translate(instance?: Instance): VirtualNode | undefined {
    const { kind, tag, key, attrs, children, owner } = this
    if (owner !== undefined) {
      // It is in use at another place, which keeps it.
      if (owner !== instance)
        return new MithrilVnode(kind, tag, key, attrs, children).translate(instance)
      // An element's attrs are its vnode's own, so they tell whether it was the last one drawn.
      if (kind === Kind.Element ? owner.attrs === attrs : owner.live === (this as unknown)) return
    }
    this.owner = instance
    if (instance !== undefined && kind === Kind.Element) {
      instance.flags |= Flag.Mithril
      if (tag === 'select') clearChoice(instance, attrs)
    }

    // Most elements need no more than this, and their vnodes can then die young.
    if (kind === Kind.Element && !instance?.live && isOrdinary(attrs)) {
      return new VirtualNode(kind, tag, key, attrs, contentOf(children), '')
    }
    this.state = instance?.live?.state ?? (kind === Kind.Object ? createState(this) : {})
    this.live = this as HookArgument
    if (kind !== Kind.Element) return this
    const drawn = new MithrilVnode(kind, tag, key, adaptAttrs(attrs), contentOf(children))
    drawn.live = this.live
    return drawn
  }
}

/** The DOM nodes at the top level of a vnode that has been drawn. */
export function* domFor(vnode: object): Generator<ChildNode, void> {
  const { owner, node } = vnode as MithrilVnode
  if (owner) for (const leaf of leavesOf(owner)) yield leaf.dom!
  else if (node) yield node
}
