import { Sub } from '../index'
import { type Call, type Part, subscribeApart } from '../part'
import type { Visit } from '../router/index'
import { arrive, type Site } from './arrive'
import { failureOf, headingOf, showHeading } from './document'
import { type Blockable, createBlocker, guardUnload } from './leaving'
import { prepare } from './loading'
import { type Current, type Shown, type Step, stepAction } from './state'
import { step } from './steps'
import type { AnyRoute } from './table'

type Action =
  | { readonly type: 'pages'; readonly action: Step }
  | { readonly type: 'page'; readonly name: string; readonly id?: string; readonly action: unknown }

export interface AnyRouter extends Blockable {
  readonly onChange: (toAction: (visit: Visit<AnyRoute>) => Step) => Sub<Step>
  readonly proceed: Call['run']
}

function checked(shown: Shown | undefined): Shown {
  if (shown) return shown
  throw new TypeError('The state has no field "page". Start it with page: pages.init().')
}

export const NO_PAGE: Shown = { current: null, pending: null, leaving: null }

/** The pages as a part, less their view. `question` is for the browser's confirmation, if it asks. */
export function createPart(
  router: AnyRouter,
  site: Site,
  question: string | false,
): Part<Shown, unknown, unknown, unknown> {
  const { table, children } = site
  const block = createBlocker(router, table)
  /** The page that is shown, once its code is here. */
  const running = ({ current }: Shown): Current[] =>
    current && table.find(current.name) ? [current] : []

  const subscriptions = (shown: Shown, context: unknown): Sub<unknown> => [
    Sub.map(stepAction, [
      router.onChange((visit) => ({ type: 'visited', visit })),
      prepare(site, shown),
    ]),
    running(shown).map((current) => {
      const page = table.get(current.name)
      // Once a visit is pending, the user has left, and only the document's own end is asked about.
      const guard = (): Sub<unknown> =>
        shown.pending ? guardUnload() : Sub.map(stepAction, block(current))
      return [
        subscribeApart('unsaved', () => !!page.unsaved?.(current.state, context) && guard()),
        subscribeApart('title', () =>
          Sub.from({ key: 'title', input: headingOf(page, current, context), start: showHeading }),
        ),
      ]
    }),
    !shown.current &&
      shown.pending?.status === 'failed' &&
      Sub.from({ key: 'title', input: failureOf(shown.pending), start: showHeading }),
    children.subscriptions(running(shown), context),
  ]

  return {
    types: ['page', 'pages'],
    init: () => [NO_PAGE, []],
    update(shown, action: Action, context) {
      if (action.type === 'pages')
        return step(checked(shown), action.action, question, router.proceed)
      const { current } = shown
      if (current?.name !== action.name || (action.id ?? current.id) !== current.id) return
      // This throws if the page's code is not here.
      table.get(current.name)
      const [next, effect] = children.update(current, action.action, context)
      return [next === current ? shown : { ...shown, current: next }, effect]
    },
    follow: (shown, { parent, contextOf }) => arrive(site, checked(shown), contextOf(parent)),
    subscriptions,
    needs: (shown, context) => children.needs(running(checked(shown)), context),
    load: (shown) => table.load(shown && (shown.current ? [shown.current.name] : [])),
    children: (shown) => running(shown).map((page) => ({ ...page, program: table.get(page.name) })),
    inventory: () => ({
      pages: table.names,
      programs: table.names.flatMap((name) => table.find(name) ?? []),
    }),
  }
}
