import type { ActionOf, Dispatch, Effect, Needs, Next, Sub } from '../index'
import type { Head } from '../part'

/** What a guard says: go in, wait until the context changes, or go to this target instead. */
export type Verdict<SomeRouter extends { readonly back: () => void; readonly href: unknown }> =
  'enter' | 'wait' | (SomeRouter['href'] extends (target: infer Target) => string ? Target : never)

/** What a guard knows of the visit. `wanted` is the URL from which a guard redirected to it. */
export interface Arrival {
  readonly url: string
  readonly wanted: string | null
}

/** A child program with a view, or what `compose` made. Without `init`, its state is its route. */
export type Page<Route, In = never> = Logic<Route, In> &
  ({ readonly view: View<In> } | { readonly draw: View<In> })

type View<In> = (state: In, dispatch: In, context: In, inner: In) => unknown

interface Logic<Route, In, Out = unknown> {
  readonly init?: (route: Route, context: In) => Next<Out, unknown, unknown>
  readonly update?: (state: In, action: In, context: In) => Next<Out, unknown, unknown>
  /** Takes a change of its own route. Without it, the page starts again. */
  readonly revisit?: (state: In, route: Route, context: In) => Next<Out, unknown, unknown>
  readonly subscriptions?: ((state: In, context: In) => Sub<unknown>) | undefined
  readonly needs?: ((state: In, context: In) => Needs) | undefined
  readonly title?: string | ((state: In, context: In) => string)
  readonly head?: Head | ((state: In, context: In) => Head | false | undefined)
  readonly status?: number | ((state: In, context: In) => number | false | undefined)
  /** With `false`, a server sends the page with no script. */
  readonly script?: boolean
  /** For a layout: what it adds to the context of the pages inside it, and which of their messages it takes. */
  readonly provide?: (state: In, context: In) => object
  readonly hears?: readonly string[]
  /** Whether leaving must be confirmed. */
  readonly unsaved?: (state: In, context: In) => boolean
}

type Guard<Route, Target, In> = (
  route: Route,
  context: In,
  arrival: Arrival,
) => 'enter' | 'wait' | Target

type Module<Some> = Some | { readonly default: Some }

interface Around<Route, Target, In> {
  readonly guard?: Guard<Route, Target, In>
  /** Shown in place of this page, or of one inside it, that throws. */
  readonly crashed?: (error: unknown) => unknown
}

/** A page, alone or with a guard, or the function that imports one. */
export type Row<Route, Target, In = never> =
  | Page<Route, In>
  | ({ readonly page: Page<Route, In> } & Around<Route, Target, In>)
  | ({ readonly load: () => Promise<Module<Page<Route, In>>> } & Around<Route, Target, In>)

export type PageIn<Some> = Some extends { readonly load: () => Promise<infer Loaded> }
  ? Loaded extends { readonly default: infer Inner }
    ? Inner
    : Loaded
  : Some extends { readonly page: infer Inner }
    ? Inner
    : Some

type Member<Some, Name> = Some extends unknown
  ? Extract<Some[Name & keyof Some], (...args: never) => unknown>
  : never

/** `ReturnType` gives `any` for a function with a parameter of type `never`, which would turn checks off. */
type ResultOf<Run> = Run extends (...args: never) => infer Result ? Result : never

export type StateIn<Some, Route> = Some extends {
  readonly init: (...args: never) => readonly [infer State, unknown]
}
  ? State
  : Route

export type ActionIn<Some> = Some extends { readonly update: unknown } ? ActionOf<Some> : never

export type ViewIn<Some> = ResultOf<Member<Some, 'view' | 'draw'>>

type MessageIn<Some> =
  ResultOf<Member<Some, 'init' | 'update' | 'revisit'>> extends infer Each
    ? Each extends readonly [unknown, Effect<unknown, infer Message>]
      ? unknown extends Message
        ? never
        : Message
      : never
    : never

type Second<Run> = [Run] extends [(a: never, context: infer Context, c: never) => unknown]
  ? Context
  : unknown
type Third<Run> = [Run] extends [(a: never, b: never, context: infer Context, d: never) => unknown]
  ? Context
  : unknown

/** All that these rows ask of the context. */
type ContextIn<Rows> = Second<
  | Member<
      PageIn<Rows>,
      'init' | 'subscriptions' | 'needs' | 'title' | 'head' | 'status' | 'unsaved'
    >
  | Member<Rows, 'guard'>
> &
  Third<Member<PageIn<Rows>, 'update' | 'revisit' | 'view' | 'draw'>>

/** What the functions of one page must agree on. */
export interface Consistent<State, Action> {
  readonly update?: (state: State, action: Action, context: never) => Next<State, Action, unknown>
  readonly revisit?: (state: State, route: never, context: never) => Next<State, Action, unknown>
  readonly subscriptions?: ((state: State, context: never) => Sub<Action>) | undefined
  readonly needs?: ((state: State, context: never) => unknown) | undefined
  readonly view?: (
    state: State,
    dispatch: Dispatch<Action>,
    context: never,
    inner: never,
  ) => unknown
  readonly title?: string | ((state: State, context: never) => string)
  readonly unsaved?: (state: State, context: never) => boolean
}

/** The rows of the layouts around a route. */
type LayoutsAt<Routes, Rows, Name> = Routes[Name & keyof Routes] extends {
  readonly within: readonly (infer Outer)[]
}
  ? PageIn<Rows[Outer & keyof Rows]>
  : never

type ProvidedBy<Layout> = Layout extends unknown
  ? [Member<Layout, 'provide'>] extends [never]
    ? never
    : keyof ResultOf<Member<Layout, 'provide'>>
  : never

type HeardBy<Layout> = Layout extends { readonly hears?: readonly (infer Type)[] }
  ? Extract<ActionIn<Layout>, { readonly type: Type }>
  : never

type IsNested<Routes> = [Extract<Routes[keyof Routes], { readonly within: unknown }>] extends [
  never,
]
  ? false
  : true

/** What the pages ask of their parent's context: all but what their own layouts provide. */
export type ContextOf<Routes, Rows> =
  IsNested<Routes> extends false
    ? ContextIn<Rows[keyof Rows]>
    : Second<
        {
          [Name in keyof Rows]: (
            state: never,
            context: Omit<ContextIn<PageIn<Rows[Name]>>, ProvidedBy<LayoutsAt<Routes, Rows, Name>>>,
          ) => void
        }[keyof Rows]
      > &
        Second<Member<Rows[keyof Rows], 'guard'>>

/** What they tell their parent: all but what their own layouts hear. */
export type MessageOf<Routes, Rows> =
  IsNested<Routes> extends false
    ? MessageIn<PageIn<Rows[keyof Rows]>>
    : {
        [Name in keyof Rows]: Exclude<
          MessageIn<PageIn<Rows[Name]>>,
          HeardBy<LayoutsAt<Routes, Rows, Name>>
        >
      }[keyof Rows]
