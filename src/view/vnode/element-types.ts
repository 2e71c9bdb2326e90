import type { Hooks, Keyed, Vnode } from './types'

export type TagName =
  keyof HTMLElementTagNameMap | keyof SVGElementTagNameMap | keyof MathMLElementTagNameMap

type Before<Text extends string, Sign extends string> = Text extends `${infer Head}${Sign}${string}`
  ? Head
  : Text

/** The tag of a selector: `input` for `input.big[type=text]`, and `div` for `.row`. */
export type TagOf<Selector extends string> =
  Before<Before<Before<Selector, '['>, '.'>, '#'> extends infer Tag extends string
    ? Tag extends ''
      ? 'div'
      : Tag
    : never

/** An element whose attrs are not known, so that all are allowed. */
interface UnknownElement extends HTMLElement {
  readonly unknownElement?: never
}

export type ElementOf<Tag extends string> = Tag extends keyof HTMLElementTagNameMap
  ? HTMLElementTagNameMap[Tag]
  : Tag extends keyof SVGElementTagNameMap
    ? SVGElementTagNameMap[Tag]
    : Tag extends keyof MathMLElementTagNameMap
      ? MathMLElementTagNameMap[Tag]
      : UnknownElement

/** An event as a handler gets it. */
export type ViewEvent<Type extends Event = Event, Target = Element> = Type & {
  readonly currentTarget: Target
  /** Set it to `false` to skip the redraw that follows the handler. */
  redraw?: boolean
}

type Absent = false | null | undefined

// A method's parameter is bivariant, so a handler may name a narrower event, such as a CustomEvent.
type Handler<Type extends Event, Target> =
  | { handle(this: Target, event: ViewEvent<Type, Target>): unknown }['handle']
  | { handleEvent(event: ViewEvent<Type, Target>): unknown }
  | Absent

type Handlers<Target> = {
  readonly [Name in keyof HTMLElementEventMap as `on${Name}`]?: Handler<
    HTMLElementEventMap[Name],
    Target
  >
} & {
  readonly [name: `on${string}${'-' | ':'}${string}`]:
    { handle(event: Event): unknown }['handle'] | Absent
}

type Style =
  | string
  | ({
      readonly [
        Name in keyof CSSStyleDeclaration as CSSStyleDeclaration[Name] extends string
          ? Exclude<Name, number>
          : never
      ]?: string | number | Absent
    } & { readonly [name: `${string}-${string}`]: string | number | Absent })

type Scalar = string | number | boolean | null | undefined

interface CommonAttrs<Target> extends Keyed, Hooks<unknown, Record<string, unknown>, Target> {
  readonly class?: string | Absent
  readonly className?: string | Absent
  readonly style?: Style | Absent
  /** In place of children. */
  readonly textContent?: string | number | Absent
  /** In place of children, from `m.trust`. */
  readonly innerHTML?: Vnode | Absent
  /** Gets the element once it is in the page. A function that it returns is called on removal. */
  readonly dom?: ((element: Target) => unknown) | Absent
}

/** Attributes that have no property of the same name, or one of another type. */
interface OtherAttributes {
  readonly [name: `${string}-${string}`]: unknown
  readonly for?: Scalar
  readonly form?: Scalar
  readonly list?: Scalar
  readonly is?: Scalar
  readonly part?: Scalar
  readonly sandbox?: Scalar
  readonly sizes?: Scalar
  readonly charset?: Scalar
  readonly property?: Scalar
  readonly popovertarget?: Scalar
  readonly command?: Scalar
  readonly commandfor?: Scalar
  readonly download?: Scalar
  readonly contenteditable?: Scalar
  readonly popover?: Scalar
  readonly hidden?: Scalar
  readonly translate?: Scalar
  readonly draggable?: Scalar
  readonly spellcheck?: Scalar
  readonly autocorrect?: Scalar
  readonly closedby?: Scalar
  readonly controlslist?: Scalar
  readonly crossorigin?: Scalar
  readonly exportparts?: Scalar
  readonly itemid?: Scalar
  readonly itemprop?: Scalar
  readonly itemref?: Scalar
  readonly itemscope?: Scalar
  readonly itemtype?: Scalar
}

/** Read-only properties of every node, and those that the view owns. */
type NotAttribute =
  | keyof Node
  | keyof CommonAttrs<unknown>
  | keyof OtherAttributes
  | `${'client' | 'offset' | 'outer'}${string}`
  | 'tagName'
  | 'value'

/** `Target` without the index signatures that `form` and `select` have. */
type Named<Target> = {
  [
    Name in keyof Target as string extends Name ? never : number extends Name ? never : Name
  ]: Target[Name]
}

/** The DOM's own types say which attributes a tag has: `tabIndex` allows `tabindex` too. */
type Properties<Target> = {
  readonly [
    Name in keyof Target & string as Name extends NotAttribute
      ? never
      : Target[Name] extends Scalar
        ? Exclude<Name | Lowercase<Name>, keyof OtherAttributes>
        : never
  ]?: Target[Name] extends boolean ? boolean | null | undefined : string | number | Absent
}

type Value<Target> = Target extends HTMLSelectElement
  ? { readonly value?: string | number | readonly (string | number)[] | null | undefined }
  : Target extends HTMLMediaElement
    ? { readonly srcObject?: MediaProvider | null | undefined }
    : 'value' extends keyof Target
      ? { readonly value?: string | number | null | undefined }
      : unknown

type IsBuiltIn<Target> = Target extends HTMLElement
  ? 'unknownElement' extends keyof Named<Target>
    ? false
    : Target extends { connectedCallback: unknown }
      ? false
      : true
  : false

/** The attrs of an element. SVG, MathML and custom elements take any name. */
export type ElementAttrs<Target = HTMLElement> = CommonAttrs<Target> &
  Handlers<Target> &
  (IsBuiltIn<Target> extends true
    ? Properties<Named<Target>> & OtherAttributes & Value<Target>
    : { readonly [name: string]: unknown })
