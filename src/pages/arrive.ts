// How a visit gets past the guards, and becomes the page.
import type { Effect, Next } from '../index'
import { type Call, type Children, CodeNotLoaded, report } from '../part'
import { type Current, type Pending, type Shown, stepAction } from './state'
import type { AnyPage, AnyTarget, PageTable } from './table'

export type Moved = Next<Shown, unknown, unknown>

/** What the pages of one `createPages` share. */
export interface Site {
  readonly table: PageTable
  readonly children: Children<Current>
  readonly router: {
    readonly href: (target: AnyTarget) => string
    readonly replace: Call['run']
  }
  readonly transitions: boolean
}

const MAX_REDIRECTS = 20

/** Whether the page that is shown goes on at this URL of its own route. */
export const goesOn = (page: AnyPage, from: string, to: string): boolean =>
  !!page.revisit || !page.init || from.split('#')[0] === to.split('#')[0]

function enter({ table, children }: Site, shown: Shown, context: unknown): Moved {
  const { current: old } = shown
  const { route, url, wanted } = shown.pending!
  const { name } = route
  const page = table.get(name)
  const stays = old?.name === name && goesOn(page, old.url, url)
  const [state, effect] = stays
    ? (page.revisit?.(old.state, route, context) ?? [page.init ? old.state : route, []])
    : (page.init?.(route, context) ?? [route, []])
  const id = stays ? old.id : url
  const current = { name, route, url, wanted, state, id, followsAnother: !!old }
  return [
    { ...shown, current, pending: null },
    [...(old && !stays ? children.cancel(old) : []), ...children.effect(current, effect)],
  ]
}

/** A URL may come from a query that anyone can write. One that is not the app's leads to `/`. */
function withinApp({ router }: Site, target: AnyTarget): AnyTarget {
  try {
    router.href(target)
    return target
  } catch (error) {
    if ('url' in target) return { url: '/' }
    throw error
  }
}

function redirect(site: Site, shown: Shown, target: AnyTarget): Moved {
  const pending = shown.pending!
  const via = [...pending.via, { name: pending.route.name, url: pending.url }]
  if (via.length > MAX_REDIRECTS || pending.via.some(({ url }) => url === pending.url)) {
    throw new Error(
      `The guards redirect in a loop: ${via.map(({ name }) => name).join(' → ')}. Let one of them say 'enter' or 'wait'.`,
    )
  }
  // The wanted URL travels in the history entry, so it survives a reload.
  const input = { ...withinApp(site, target), state: { wanted: via[0].url } }
  return [
    { ...shown, pending: { ...pending, status: 'redirecting', via } },
    [{ type: 'func', run: site.router.replace, input }],
  ]
}

/** Takes away the page that is shown. `pending` says why there is none. */
function vacate(
  { children }: Site,
  shown: Shown,
  why: Partial<Pending>,
  effect: Effect<unknown>,
): Moved {
  const { current, pending } = shown
  const { route, url, wanted } = (pending ?? current)!
  return [
    {
      current: null,
      pending: { route, url, wanted, status: 'evicted', via: [], ...why },
      leaving: null,
    },
    [...(current ? children.cancel(current) : []), ...effect],
  ]
}

function proceed(site: Site, shown: Shown, context: unknown): Moved {
  const { table } = site
  const { current, pending } = shown
  const become = (status: Pending['status']): Moved => [
    status === pending!.status ? shown : { ...shown, pending: { ...pending!, status } },
    [],
  ]

  if (current && typeof table.guard(current.route, context, current) === 'object') {
    // The redirect waits for its turn in the queue, so that a `push` in the same step goes first.
    return vacate(site, shown, { ...pending }, [
      { type: 'action', action: stepAction({ type: 'retry' }) },
    ])
  }
  if (
    !pending ||
    pending.crash ||
    pending.status === 'evicted' ||
    pending.status === 'redirecting'
  ) {
    return [shown, []]
  }

  const verdict = table.guard(pending.route, context, pending)
  if (verdict === 'wait') return become('waiting')
  if (verdict !== 'enter') return redirect(site, shown, verdict)
  if (pending.url === current?.url) {
    return [{ ...shown, current: { ...current, wanted: pending.wanted }, pending: null }, []]
  }
  if (pending.status === 'failed') return [shown, []]
  // A lazy page goes this way even when it is loaded, so that a replay gives the same states.
  const prepares = !!table.loaderOf(pending.route.name) || isTransition(site, shown)
  return prepares && pending.status !== 'ready' ? become('loading') : enter(site, shown, context)
}

/**
 * Asks the guards, and takes the pending visit as far as it can go. It follows every action. If a
 * guard or the page's start throws, the visit ends in the crash view.
 */
export function arrive(site: Site, shown: Shown, context: unknown): Moved {
  try {
    return proceed(site, shown, context)
  } catch (error) {
    if (error instanceof CodeNotLoaded) throw error
    return vacate(site, shown, { status: 'failed', crash: { error } }, report(error))
  }
}

export const isTransition = ({ transitions }: Site, { current, pending }: Shown): boolean =>
  transitions && !!current && current.name !== pending!.route.name
