/** What a vnode or an instance is. The first two own a DOM node; the rest only hold children. */
export const enum Kind {
  Element,
  /** A text node, or a top-level node of trusted HTML. */
  Leaf,
  Hole,
  Fragment,
  Trusted,
  Each,
  Row,
  Function,
  Object,
  Root,
}

export type Attributes = Readonly<Record<string, unknown>>

/** What hooks and object components read of their vnode. */
export interface HookFields {
  readonly attrs: Attributes
  readonly children: unknown
  readonly state: Attributes
}

/**
 * A description of some DOM. The renderer never writes to one, so it can be used any number of
 * times. Being an instance is what tells it from parsed JSON.
 */
export class VirtualNode {
  /** A subclass's chance to learn its instance, and to give the vnode to draw: none if it is drawn already. */
  translate?(instance?: object): VirtualNode | undefined
  /** The same chance for an element that gets only a node. Gives its children, or false if it needs an instance. */
  flatten?(node: ChildNode): unknown
  /** What hooks get, if not a `LiveVnode`. */
  declare live?: HookFields

  constructor(
    readonly kind: Kind,
    /** A tag name or a component. */
    readonly tag: unknown,
    readonly key: unknown,
    readonly attrs: Attributes | undefined,
    /** As given: nothing, one child or an array. The markup of trusted HTML; the items of `each`. */
    readonly children: unknown,
    /** The selector's classes. */
    readonly className: string,
  ) {}
}

/**
 * `attrs[name]`, for a `for…in` over another object. Written in place, V8 gathers no feedback for
 * it while the two have one shape, and throws the optimized loop away again and again.
 * It also serves a component's state, whose shape dies with its last instance and would take the
 * optimized patch along.
 */
export const read = (attrs: Attributes | undefined, name: string): unknown => attrs?.[name]

export const isList: (value: unknown) => value is readonly unknown[] = Array.isArray

export const isText = (child: unknown): child is string | number | bigint =>
  typeof child === 'string' || typeof child === 'number' || typeof child === 'bigint'

export const toList = (children: unknown): readonly unknown[] =>
  isList(children) ? children : children === undefined ? [] : [children]

/** `===`, but NaN is itself. Unlike `Object.is`, it needs no call for values of unknown type. */
export const same = (a: unknown, b: unknown): boolean => a === b || (a !== a && b !== b)

export const sameMembers = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((member, index) => same(member, b[index]))
