import type { Children as CoreChildren, Vnode as CoreVnode } from '../view/vnode/types'

export type Params = Readonly<Record<string, unknown>>

/** Mithril's vnode. The renderer fills in `state`, `dom` and `domSize`. */
export interface Vnode<Attrs = Params, State = Record<string, unknown>> extends CoreVnode {
  tag: unknown
  key: unknown
  attrs: Attrs
  children: Children
  readonly text: undefined
  readonly state: State
  readonly dom: Element
  readonly domSize: number
}

/** Whatever a view may return or contain. */
export type Children = CoreChildren

export interface Lifecycle<Attrs = Params, State = Record<string, unknown>> {
  oninit?(vnode: Vnode<Attrs, State>): unknown
  oncreate?(vnode: Vnode<Attrs, State>): unknown
  onbeforeupdate?(vnode: Vnode<Attrs, State>, old: Vnode<Attrs, State>): boolean | void
  onupdate?(vnode: Vnode<Attrs, State>): unknown
  onbeforeremove?(vnode: Vnode<Attrs, State>): unknown
  onremove?(vnode: Vnode<Attrs, State>): unknown
}

/** An object component, what a closure component returns, or an instance of a class component. */
export interface Component<Attrs = Params, State = Record<string, unknown>> extends Lifecycle<
  Attrs,
  State
> {
  view(vnode: Vnode<Attrs, State>): Children | void
}

type Viewer<Attrs> = { view(vnode: Vnode<Attrs, never>): unknown }

/** An object, a closure or a class. */
export type ComponentType<Attrs = never> =
  | Viewer<Attrs>
  | { readonly view: (vnode: never) => unknown }
  | ((vnode: Vnode<Attrs, never>) => Viewer<Attrs>)
  | (new (vnode: Vnode<Attrs, never>) => Viewer<Attrs>)

export interface Hyperscript {
  (selector: string, attrs?: (Params & Lifecycle) | Children, ...children: Children[]): Vnode
  <Attrs = Params>(
    component: ComponentType<Attrs>,
    attrs?: (NoInfer<Attrs> & Lifecycle & { readonly key?: unknown }) | Children,
    ...children: Children[]
  ): Vnode<Attrs>
}
