import type { ElementAttrs, ElementOf, TagName, TagOf } from './element-types'

declare const vnodeBrand: unique symbol

/** A description of some DOM, made by `m`, `each` or JSX. It is immutable and can be reused. */
export interface Vnode {
  readonly [vnodeBrand]: true
}

/** Whatever a view may return or contain. Booleans, `null` and `undefined` render nothing. */
export type Children =
  Vnode | string | number | bigint | boolean | null | undefined | readonly Children[]

/** What an object component's `view` and every hook get. */
export interface HookVnode<Attrs = unknown, State = Record<string, unknown>, Dom = Element> {
  readonly key: unknown
  readonly attrs: Attrs
  readonly children: readonly Children[]
  /** This instance's own object. It is also `this`. */
  readonly state: State
  /** The first DOM node, from `oncreate` on. */
  readonly dom: Dom
  /** How many DOM nodes it has at its top level. */
  readonly domSize: number
}

/** The lifecycle hooks, for an object component or the attrs of any vnode. */
export interface Hooks<Attrs = unknown, State = Record<string, unknown>, Dom = Element> {
  /** Before the first `view`, and before the children are made. */
  oninit?(this: State, vnode: HookVnode<Attrs, State, Dom | undefined>): unknown
  /** Once the new DOM is in the page. */
  oncreate?(this: State, vnode: HookVnode<Attrs, State, Dom>): unknown
  /** Before an update. Return `false` to skip it. */
  onbeforeupdate?(
    this: State,
    vnode: HookVnode<Attrs, State, Dom>,
    old: HookVnode<Attrs, State, Dom>,
  ): boolean | void
  /** After a redraw that updated it. */
  onupdate?(this: State, vnode: HookVnode<Attrs, State, Dom>): unknown
  /** When it is the outermost thing removed. Return a promise to keep its DOM until that settles. */
  onbeforeremove?(this: State, vnode: HookVnode<Attrs, State, Dom>): unknown
  /** Just before its DOM, or an ancestor's, leaves the page. */
  onremove?(this: State, vnode: HookVnode<Attrs, State, Dom>): unknown
}

/** An object with a `view` and hooks. Each use gets a `state` object that inherits from it. */
export interface Component<Attrs = NoAttrs, State = Record<string, unknown>> extends Hooks<
  Attrs,
  State
> {
  view: (this: State, vnode: HookVnode<Attrs, State>) => Children
}

/** A function of its props. If it returns a function, it runs once and that function is the view. */
export type FunctionComponent<Props = NoAttrs> = (
  props: Props,
) => Children | ((props: Props) => Children)

export type NoAttrs = Record<never, never>

/** Either kind of component, whatever its state. */
export type AnyComponent<Attrs> =
  | { readonly view: (this: never, vnode: HookVnode<Attrs, never, never>) => Children }
  | FunctionComponent<Attrs & { readonly children: readonly Children[] }>

export interface Keyed {
  /** Keeps this node's DOM and state when its siblings are reordered, added or removed. */
  readonly key?: unknown
}

type WithoutChildren<Props> = Props extends unknown
  ? 'children' extends keyof Props
    ? Omit<Props, 'children'> & Partial<Pick<Props, 'children'>> & TakesList<Props>
    : Props
  : never

type TakesList<Props> = 'children' extends keyof Props
  ? never[] extends Props['children' & keyof Props]
    ? unknown
    : {
        readonly 'children is always an array. Give it the type Children, and not': Props['children' &
          keyof Props]
      }
  : unknown

/** What JSX may give to a component that takes these props. */
export type JsxProps<Props> = Props & TakesList<Props>

/** Attrs may be left out only if none is required. */
type Arguments<Attrs> =
  [attrs: Attrs, ...children: Children[]] | (NoAttrs extends Attrs ? Children[] : never)

export interface Hyperscript {
  <Selector extends string>(
    selector: Selector,
    attrs?: ElementAttrs<ElementOf<TagOf<Selector>>> | Children,
    ...children: Children[]
  ): Vnode
  <Attrs = NoAttrs>(
    component:
      | { readonly view: (this: never, vnode: HookVnode<Attrs, never, never>) => Children }
      | FunctionComponent<Attrs>,
    ...rest: Arguments<NoInfer<WithoutChildren<Attrs>> & Keyed & Hooks>
  ): Vnode
  /** Inserts HTML as it is. Never give it text from a user. */
  trust(html: string | null | undefined): Vnode
  /** Groups children with no element around them, to give them a key or hooks. */
  fragment(attrs?: (Keyed & Hooks) | Children, ...children: Children[]): Vnode
  /** The `jsxFragmentFactory` for the classic pragma. */
  readonly Fragment: FunctionComponent<{ readonly children?: Children }>
}

export interface JsxTypes {
  Element: Vnode
  ElementType: string | AnyComponent<never>
  IntrinsicAttributes: Keyed & Hooks
  IntrinsicElements: {
    [Tag in TagName]: ElementAttrs<ElementOf<Tag>> & { readonly children?: Children }
  } & {
    [Tag in `${string}-${string}`]: ElementAttrs<ElementOf<Tag>> & { readonly children?: Children }
  }
}
