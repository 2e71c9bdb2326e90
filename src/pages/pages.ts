import { type AnyParent, embed, type Fields } from '../program/children/embed'
import { createLift } from '../program/children/lift'
import type { ContextArgument, Embed } from '../program/children/parent'
import type { Dispatch } from '../program/effect'
import { host } from '../program/host'
import type { Router } from '../router/router'
import type { Route, Table, Target } from '../router/table'
import type { Door } from './arrive'
import { createPart } from './part'
import { type Current, type Shown, type Step, stepAction } from './state'
import { type AnyRoute, type AnyRows, createPageTable } from './table'
import type {
  ActionIn,
  Consistent,
  ContextIn,
  MessageIn,
  PageIn,
  Row,
  StateIn,
  ViewIn,
} from './types'

/** The pages of an app, made by `createPages`. They live in the field `page` of their parent. */
export interface Pages<State, Action, Context, Message, View> {
  /** The first state. The page comes when the router has told of the URL. */
  readonly init: () => State
  /** Returns the parent with the pages built in. */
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
  /** Shown in place of a page whose view throws. */
  readonly crashed?: (error: unknown) => View
  /** `boundary` from `ulmus` or `ulmus/react`, which also catches what a page's components throw. */
  readonly boundary?: (key: string, draw: () => View, crashed: (error: unknown) => View) => View
  /** What the browser asks before unsaved work is left. With `false` the app asks instead. */
  readonly confirm?: string | false
  /** Moves between pages with a view transition, unless the user prefers reduced motion. */
  readonly transitions?: boolean
}

type Named<Routes extends Table, Name> = Extract<Route<Routes>, { readonly name: Name }> & AnyRoute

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

/**
 * Gives each route its page, and `notFound` one too.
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
  options?: PagesOptions<View>,
): Pages<
  Shown<CurrentOf<Routes, Rows>, Route<Routes>>,
  ActionOf<Routes, Rows>,
  ContextIn<Rows[keyof Rows]>,
  MessageIn<PageIn<Rows[keyof Rows]>>,
  ViewIn<PageIn<Rows[keyof Rows]>> | View
>
export function createPages(
  router: Router<Table>,
  rows: AnyRows,
  {
    crashed = () => 'This page has failed. Reload it, or go to another.',
    boundary = (_, draw) => draw(),
    confirm = 'Leave this page? Your changes are not saved.',
    transitions = false,
  }: PagesOptions<unknown> = {},
): unknown {
  const table = createPageTable(rows)
  const lift: Door['lift'] = createLift(
    'pages',
    ({ name, id }) => `page[${name} ${id}]`,
    ({ name, id }, action) => ({ type: 'page', name, id, action }),
  )
  const part = createPart(router, { table, lift, replace: router.replace, transitions }, confirm)

  let isEmbedded = false

  const showCrash = (error: unknown): unknown => {
    ;(host?.report ?? console.error)(error)
    return crashed(error)
  }

  /** Loads the code that a state needs, or else all. Hydration and tests find it on the program. */
  const loadCode = (parent?: Fields): Promise<void> =>
    table.load(parent && [(parent.page as Shown).current?.name ?? []].flat())

  return {
    init: (): Shown => ({ current: null, pending: null, leaving: null }),
    embed(parent: AnyParent) {
      isEmbedded = true
      return { ...embed(parent, part), loadCode }
    },
    view({ current }: Shown, dispatch: Dispatch<unknown>, context: unknown) {
      if (process.env.NODE_ENV !== 'production' && !isEmbedded && !current)
        throw new Error('No program runs these pages. Wrap the root program in pages.embed(…).')
      const page = current && table.find(current.name)
      if (!page) return null
      const draw = (): unknown => {
        try {
          return page.view(
            current.state,
            (action: unknown) => dispatch(lift.action(current, action)),
            context,
          )
        } catch (error) {
          return showCrash(error)
        }
      }
      return boundary(`${current.name} ${current.id}`, draw, showCrash)
    },
    retry: stepAction({ type: 'retry' }),
    leave: stepAction({ type: 'leave' }),
    stay: stepAction({ type: 'stay' }),
    load: () => loadCode(),
  }
}
