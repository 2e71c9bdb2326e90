import type { Attributes, HookFields, Kind } from '../vnode/vnode'

export const enum Flag {
  /** Children are created in this namespace. */
  Svg = 1,
  MathMl = 2,
  Namespace = 3,
  /** The element itself is not HTML. */
  Foreign = 4,
  Custom = 8,
  /** A form control whose value, `checked` or `selected` the view gives. */
  Control = 16,
  Hooks = 32,
  /** Its first patch is under way. */
  New = 64,
  /** Must run its view again, whatever its inputs. */
  Dirty = 128,
  Memo = 256,
  /** Other code has changed the text nodes among its children. */
  Damaged = 512,
  /** A root that is being patched. */
  Busy = 1024,
  /** The user can edit its content, or once could. */
  Editable = 2048,
  /** In a list being patched, it must move. */
  Moved = 4096,
  /** A row or a component whose content is one node. To pass it, that node need not be fetched. */
  Wrapper = 8192,
  /** Removed from the view, and kept in the page by `onbeforeremove`. */
  Leaving = 16384,
  /** The parser takes all of this element's content for text, so it holds no elements. */
  TextOnly = 32768,
  /** A `template`, whose children go in its content. */
  Template = 65536,
  /** Drawn by `ulmus/compat`, so it follows Mithril where the two differ. */
  Mithril = 131072,
}

/**
 * What is on the page. Instances outlive redraws, and vnodes die young. Children are a linked
 * list, which takes less memory than an array for each element.
 */
export interface Instance {
  readonly kind: Kind
  flags: number
  readonly tag?: unknown
  key: unknown
  readonly parent: Instance | null
  first: Instance | null
  next: Instance | null
  /** Set for elements, leaves and roots. */
  dom?: ChildNode | null
  attrs?: Attributes | undefined
  /** The vnode that hooks and object components see. */
  live?: HookArgument | undefined
}

/** A leaf or trusted HTML. */
export interface TextInstance extends Instance {
  /** The text or the markup as it was last written. Null for a leaf that is not a text node. */
  text: unknown
}

export interface ElementInstance extends Instance {
  className: string
  /** Its lone text, or its editable content, neither of which has an instance. */
  text: unknown
  /** Stands in for the instances of everything inside a clone. See `flat.ts`. */
  flat: unknown[] | null
}

export interface FunctionInstance extends Instance {
  /** What a stateful function returned from its first call. */
  view?: (props: Attributes) => unknown
}

export interface RootInstance extends Instance {
  /** Called in place of booking a redraw. */
  onInvalidate?: (() => void) | undefined
  /** Stands in for the next patch of its children, and keeps the nodes that it finds. */
  adopt?: ((root: Instance, children: unknown, host: Instance) => void) | undefined
}

/** An `each`. */
export interface ListInstance extends Instance {
  /** Its children again: the processor can fetch an array's members ahead, unlike a linked list's. */
  rows?: Instance[]
}

export interface RowInstance extends Instance {
  item: unknown
  /** What `dependsOn` gave for the item. */
  dependency: unknown
}

/** The vnode that hooks and object components get. */
export interface HookArgument extends HookFields {
  readonly owner: Instance
}

/** All kinds but rows start with an element's fields, so that the patch meets few hidden classes. */
export const createInstance = (
  kind: Kind,
  parent: Instance | null,
  tag?: unknown,
  key?: unknown,
): ElementInstance => ({
  kind,
  flags: Flag.New | (parent ? parent.flags & Flag.Namespace : 0),
  tag,
  key,
  parent,
  first: null,
  next: null,
  dom: null,
  attrs: undefined,
  live: undefined,
  className: '',
  text: undefined,
  flat: null,
})

/** Puts `child` after `previous`, or first, among the children of `parent`. */
export function link(parent: Instance, previous: Instance | null, child: Instance | null): void {
  if (previous) previous.next = child
  else parent.first = child
}

export function siblingsFrom(first: Instance | null): Instance[] {
  const all = []
  for (let at = first; at; at = at.next) all.push(at)
  return all
}

/** The outermost instances that own a DOM node, in order. */
export function leavesOf(instance: Instance, leaves: Instance[] = []): Instance[] {
  if (instance.dom) leaves.push(instance)
  else childLeavesOf(instance, leaves)
  return leaves
}

export function childLeavesOf(parent: Instance, leaves: Instance[] = []): Instance[] {
  for (let child = parent.first; child; child = child.next) leavesOf(child, leaves)
  return leaves
}

/** The instance and its ancestors, innermost first. */
export function ancestry(instance: Instance): Instance[] {
  const all = []
  for (let at: Instance | null = instance; at; at = at.parent) all.push(at)
  return all
}
