import { checkClaimed } from '../program/checks'
import { type AnyNext, type Fields, type Part, Phase } from '../program/children/embed'
import type { Dispatch, Effect } from '../program/effect'
import { hosted } from '../program/host'
import { during, Sub } from '../program/subscription'
import type { Departure } from '../router/history'
import { navigations, type Router, type Visit } from '../router/router'
import type { Table } from '../router/table'
import { splitUrl } from '../url/parts'
import { arrive, type Door, goesOn, isTransition } from './arrive'
import {
  askBeforeUnload,
  confirmLeaving,
  type Heading,
  showHeading,
  startTransition,
} from './document'
import { type Current, type Shown, type Step, stepAction } from './state'
import type { AnyRoute } from './table'

type PageAction = Pick<Current, 'name'> & { readonly id?: string; readonly action: unknown }
type Place = Pick<Current, 'name' | 'url'>

function visited(shown: Shown, { route, url, state }: Visit<AnyRoute>): Shown {
  const { wanted } = Object(state) as { wanted?: unknown }
  const via = shown.pending?.status === 'redirecting' ? shown.pending.via : []
  return {
    ...shown,
    pending: {
      route,
      url,
      wanted: typeof wanted === 'string' ? wanted : null,
      status: 'arrived',
      via,
    },
    leaving: null,
  }
}

/** The pages' share of their parent. `question` is for the browser's confirmation, if it asks. */
export function createPart(router: Router<Table>, door: Door, question: string | false): Part {
  const { table, lift } = door
  const navigation = navigations.get(router.current)!

  const proceed = hosted((departure: Departure) => navigation().proceed(departure))
  const block = hosted((hold: Dispatch<Departure>, { name, url }: Place) => {
    const leaves = (next: string): boolean =>
      router.parse(next).name !== name || !goesOn(table.get(name), url, next)
    const stops = [navigation().block({ leaves, hold }), askBeforeUnload()]
    return () => stops.forEach((stop) => stop())
  })

  const step = (shown: Shown, action: Step): AnyNext<Shown> => {
    const { current, pending, leaving } = shown
    switch (action.type) {
      case 'visited':
        return [visited(shown, action.visit), []]
      case 'loaded':
        // Nothing has changed but the code, and a new state has it drawn.
        return [{ ...shown }, []]
      case 'ready':
        return [{ ...shown, pending: pending && { ...pending, status: 'ready' } }, []]
      case 'failed': {
        const { route, url, wanted } = pending ?? current!
        return [{ ...shown, pending: { route, url, wanted, status: 'failed', via: [] } }, []]
      }
      case 'retry':
        return pending?.status === 'failed' || pending?.status === 'evicted'
          ? [{ ...shown, pending: { ...pending, status: 'arrived' } }, []]
          : [shown, []]
      case 'held': {
        const done = (yes: boolean): unknown => stepAction({ type: yes ? 'leave' : 'stay' })
        return [
          { ...shown, leaving: action.departure },
          question ? [{ type: 'func', run: confirmLeaving, input: question, done }] : [],
        ]
      }
      case 'leave':
      case 'stay':
        return [
          { ...shown, leaving: null },
          leaving && action.type === 'leave'
            ? [{ type: 'func', run: proceed, input: leaving }]
            : [],
        ]
    }
  }

  const updatePage = (
    shown: Shown,
    { name, id, action }: PageAction,
    context: unknown,
  ): AnyNext<Shown> | undefined => {
    const { current } = shown
    if (current?.name !== name || (id ?? current.id) !== current.id) return
    const [state, effect] = table.get(name).update?.(current.state, action, context) ?? [
      current.state,
      [],
    ]
    if (process.env.NODE_ENV !== 'production') checkClaimed(action)
    return [
      state === current.state ? shown : { ...shown, current: { ...current, state } },
      lift.effect(current, effect),
    ]
  }

  const loadCode = (name: string): Effect<Step> => {
    const done = (module: unknown): Step => (table.keep(name, module), { type: 'loaded' })
    const failed = (error: unknown): Step => (console.error(error), { type: 'failed' })
    return table.find(name)
      ? []
      : [
          {
            type: 'promise',
            run: table.loaderOf(name)!,
            input: undefined,
            done,
            failed,
            loadsCode: true,
          },
        ]
  }

  const prepare = (shown: Shown): Sub<Step> => {
    const { current, pending } = shown
    // A state may name a page whose code is not here: after a hot reload, or from a server.
    const name = (pending ?? current)?.route.name
    if (!name || (pending && pending.status !== 'loading')) return
    if (!table.find(name)) return during('load', name, loadCode(name))
    const ready = (): Step => ({ type: 'ready' })
    return (
      pending &&
      during(
        'enter',
        pending.url,
        isTransition(door, shown)
          ? [{ type: 'promise', run: startTransition, input: undefined, done: ready }]
          : [{ type: 'action', action: ready() }],
      )
    )
  }

  const subscriptions = (shown: Shown, context: unknown): Sub<unknown> => {
    const { current, pending } = shown
    const page = current && table.find(current.name)
    const steps: Sub<Step> = [
      router.onChange((visit) => ({ type: 'visited', visit })),
      prepare(shown),
    ]
    if (!page) return Sub.map(stepAction, steps)

    const { name, url, state } = current
    const heading: Heading = {
      title: typeof page.title === 'function' ? page.title(state, context) : page.title,
      name,
      announced: current.followsAnother ? splitUrl(url).path : undefined,
    }
    // Once a visit is pending, the user has left.
    const blocker =
      !pending &&
      page.unsaved?.(state, context) &&
      Sub.from({ key: 'unsaved', input: { name, url }, start: block })
    return [
      Sub.map(stepAction, [
        steps,
        Sub.map((departure: Departure): Step => ({ type: 'held', departure }), blocker),
      ]),
      Sub.from({ key: 'title', input: heading, start: showHeading }),
      lift.subscriptions(current, page.subscriptions?.(state, context)),
    ]
  }

  const within = (parent: Fields, [page, effect]: AnyNext<Shown>): AnyNext => [
    page === parent.page ? parent : { ...parent, page },
    effect,
  ]
  const shownIn = ({ page }: Fields): Shown => {
    if (page) return page as Shown
    throw new TypeError('The state has no field "page". Start it with page: pages.init().')
  }

  return {
    types: ['page', 'pages'],
    inventory: () => ({
      pages: table.names,
      programs: table.names.flatMap((name) => table.find(name) ?? []),
    }),
    update(parent, action: PageAction & { readonly type: string }, context) {
      const next =
        action.type === 'page'
          ? updatePage(shownIn(parent), action, context)
          : step(shownIn(parent), action.action as Step)
      return next && within(parent, next)
    },
    follow: [
      [
        Phase.Children,
        (parent, { contextOf }) => within(parent, arrive(door, shownIn(parent), contextOf(parent))),
      ],
    ],
    subscriptions: (parent, context) => subscriptions(shownIn(parent), context),
    needs(parent, context) {
      const { current } = shownIn(parent)
      return current && table.find(current.name)?.needs?.(current.state, context)
    },
  }
}
