import type { Dispatch } from '../index'
import {
  type Children,
  type ContextArgument,
  createChildren,
  type Embed,
  embedPart,
  type Part,
} from '../part'
import type { Route, Router, Routes as Table, Target } from '../router/index'
import { type Crashed, createCrashes, FAILED_TEXT } from './crashes'
import { createDraw } from './draw'
import { pageAction, type PagesConfig } from './levels'
import { type AnyRouter, createPart, NO_PAGE } from './part'
import type { Prefetch } from './prefetch'
import { type Current, type Shown, type Step, stepAction } from './state'
import { type AnyRoute, type AnyRows, createPageTable } from './table'
import type {
  ActionIn,
  Consistent,
  ContextOf,
  MessageOf,
  PageIn,
  Row,
  StateIn,
  ViewIn,
} from './types'

/** The pages of an app, made by `createPages`. List them in the `parts` of `compose`. */
export interface Pages<State, Action, Context, Message, View> {
  /** The first state. The page comes when the router has told of the URL. */
  readonly init: () => State
  readonly part: Part<State, Action, Context, Message, View | string | null>
  /**
   * Returns a parent that keeps them in `page`, with the pages built in.
   *
   * @deprecated List the pages in the `parts` of `compose`.
   */
  readonly embed: Embed<{ readonly page: State }, Action, Context, Message>
  /** The view of the current page, or `null` while there is none. */
  readonly view: (
    state: State,
    dispatch: Dispatch<Action>,
    ...context: ContextArgument<Context>
  ) => View | string | null
  /** The action that tries a failed load again. */
  readonly retry: Action
  /** The action that confirms leaving unsaved work. */
  readonly leave: Action
  /** The action that declines to. */
  readonly stay: Action
  /** Loads the code of every lazy page. */
  readonly load: () => Promise<void>
}

interface PagesOptions<View> {
  /** Shown in place of a page whose guard, start or view throws. */
  readonly crashed?: (error: unknown) => View
  /** `boundary` from `ulmus` or `ulmus/react`, which also catches what a page's components throw. */
  readonly boundary?: (key: string, draw: () => View, crashed: (error: unknown) => View) => View
  /** What the browser asks before unsaved work is left. With `false` the app asks instead. */
  readonly confirm?: string | false
  /** Moves between pages with a view transition, unless the user prefers reduced motion. */
  readonly transitions?: boolean
  /** `prefetch` from `ulmus/pages`, with which a link gets its page ready ahead of the click. */
  readonly prefetch?: Prefetch
}

/** The compiler works this out once, where `Extract` would try every route for every name. */
type ByName<Routes extends Table> = { [One in Route<Routes> as One['name']]: One }

type Named<Routes extends Table, Name> =
  ByName<Routes> extends Record<Name & PropertyKey, infer One> ? One & AnyRoute : never

type RowsFor<Routes extends Table> = {
  readonly [Name in keyof Routes | 'notFound']?: Row<Named<Routes, Name>, Target<Routes>>
}

type StateAt<Routes extends Table, Rows, Name extends keyof Rows> = StateIn<
  PageIn<Rows[Name]>,
  Named<Routes, Name>
>

/** What is wrong with the rows, in sentences. As the type of `this`, they are all that an error prints. */
type Problems<Routes extends Table, Rows> =
  | `The route ${Exclude<keyof Routes | 'notFound', keyof Rows> & string} has no page`
  | {
      [Name in keyof Rows & string]: Name extends keyof Routes | 'notFound'
        ? PageIn<Rows[Name]> extends Consistent<
            StateAt<Routes, Rows, Name>,
            ActionIn<PageIn<Rows[Name]>>
          >
          ? never
          : `The functions of the page ${Name} disagree on its State or its Action`
        : `The page ${Name} has no route`
    }[keyof Rows & string]

/** With a guard written in place, TypeScript first checks the call before it has inferred the rows. */
type UnlessWrong<Routes extends Table, Rows> =
  RowsFor<Routes> extends Rows
    ? unknown
    : [Problems<Routes, Rows>] extends [never]
      ? unknown
      : Problems<Routes, Rows>

type CurrentOf<Routes extends Table, Rows> = {
  [Name in keyof Rows]: Current<Named<Routes, Name>, StateAt<Routes, Rows, Name>>
}[keyof Rows]

type ActionOf<Routes extends Table, Rows> =
  | { readonly type: 'pages'; readonly action: Step<Route<Routes>> }
  | {
      [Name in keyof Rows]: {
        readonly type: 'page'
        readonly name: Name
        readonly id?: string
        readonly action: ActionIn<PageIn<Rows[Name]>>
      }
    }[keyof Rows]

type PagesOf<Routes extends Table, Rows, View> = Pages<
  Shown<CurrentOf<Routes, Rows>, Route<Routes>>,
  ActionOf<Routes, Rows>,
  ContextOf<Routes, Rows>,
  MessageOf<Routes, Rows>,
  ViewIn<PageIn<Rows[keyof Rows]>> | View
>

/**
 * Makes the part that shows the page of the current URL. `rows` has a page for each route of the
 * router, and one for `notFound`. List the result in the `parts` of `compose`.
 *
 * @example
 * const pages = createPages(router, {
 *   home: Home,
 *   editor: { load: () => import('./pages/editor'), guard: signedIn },
 *   notFound: NotFound,
 * })
 */
export function createPages<Routes extends Table, Rows extends RowsFor<Routes>, View = never>(
  this: NoInfer<UnlessWrong<Routes, Rows>>,
  router: Router<Routes>,
  rows: Rows,
  options: PagesOptions<View> = {},
): PagesOf<Routes, Rows, View> {
  const {
    crashed = () => FAILED_TEXT,
    boundary = (_, draw) => draw(),
    confirm = 'Leave this page? Your changes are not saved.',
    transitions = false,
    prefetch = (part) => part,
  } = options as PagesOptions<unknown>
  type Made = PagesOf<Routes, Rows, View>

  const table = createPageTable(rows as unknown as AnyRows)
  const { layoutsOf } = router as unknown as PagesConfig['router']
  /** The crash view is that of the innermost row that has one. */
  const crashedAt = (name: string): Crashed =>
    [...layoutsOf({ name }), { name }]
      .map((route) => table.crashedOf(route.name))
      .findLast(Boolean) ?? crashed
  const crashes = createCrashes(crashedAt)

  const children = new Map<string, Children<Current>>()
  for (const name of table.names) {
    const options = {
      programOf: () => table.find(name),
      scopeOf: ({ id }: Current) => `page[${name} ${id}]`,
      wrap: pageAction,
      crashed: crashes.caught,
    }
    children.set(name, createChildren(options))
  }
  const childrenOf = (name: string): Children<Current> => children.get(name)!
  const config: PagesConfig = {
    table,
    childrenOf,
    router: router as unknown as PagesConfig['router'],
    transitions,
  }
  const draw = createDraw(config, boundary, crashes)
  const own = createPart(router as AnyRouter, config, confirm)
  const members = { ...(prefetch(own as never, config as never) as typeof own), draw }
  // Released programs may read the members of `tools` from the part itself, so it inherits them.
  const part: typeof members = Object.assign(Object.create(members.tools!), members)
  let isEmbedded = false

  // The page table has no types for its rows, so each member is cast to its public type.
  return {
    part: part as unknown as Made['part'],
    init: () => NO_PAGE as ReturnType<Made['init']>,
    embed(parent) {
      isEmbedded = true
      return embedPart(parent, 'page', part) as never
    },
    view(shown, dispatch, ...context) {
      if (process.env.NODE_ENV !== 'production' && !isEmbedded && !shown.current)
        throw new Error('No program runs these pages. Wrap the root program in pages.embed(…).')
      return draw(shown as Shown, dispatch, ...context) as ReturnType<Made['view']>
    },
    retry: stepAction({ type: 'retry' }),
    leave: stepAction({ type: 'leave' }),
    stay: stepAction({ type: 'stay' }),
    load: () => table.load(),
  }
}
