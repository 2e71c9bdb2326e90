import type { AnyNext } from '../program/children/embed'
import type { Lift } from '../program/children/lift'
import type { Call } from '../program/effect'
import { splitUrl } from '../url/parts'
import type { SomeTarget } from '../router/table'
import { type Current, type Pending, type Shown, stepAction } from './state'
import type { AnyPage, PageTable } from './table'

/** How a visit gets past the guards, and becomes the page. */
export interface Door {
  readonly table: PageTable
  readonly lift: Lift<Pick<Current, 'name' | 'id'>>
  readonly replace: Call['run']
  readonly transitions: boolean
}

const MAX_REDIRECTS = 20

/** Whether the page that is shown goes on at this URL of its own route. */
export function goesOn(page: AnyPage, from: string, to: string): boolean {
  const [a, b] = [splitUrl(from), splitUrl(to)]
  return !!page.revisit || !page.init || (a.path === b.path && a.query === b.query)
}

function enter({ table, lift }: Door, shown: Shown, context: unknown): AnyNext<Shown> {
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
    [...(old && !stays ? lift.cancel(old) : []), ...lift.effect(current, effect)],
  ]
}

function redirect({ replace }: Door, shown: Shown, target: SomeTarget): AnyNext<Shown> {
  const pending = shown.pending!
  const via = [...pending.via, { name: pending.route.name, url: pending.url }]
  if (via.length > MAX_REDIRECTS || pending.via.some(({ url }) => url === pending.url)) {
    throw new Error(
      `The guards redirect in a loop: ${via.map(({ name }) => name).join(' → ')}. Let one of them say 'enter' or 'wait'.`,
    )
  }
  // The wanted URL travels in the history entry, so it survives a reload.
  const input = { ...target, state: { wanted: via[0].url } }
  return [
    { ...shown, pending: { ...pending, status: 'redirecting', via } },
    [{ type: 'func', run: replace, input }],
  ]
}

/** Takes away a page that its guard no longer allows. */
function evict({ lift }: Door, { current, pending }: Shown): AnyNext<Shown> {
  const { route, url, wanted } = current!
  // The redirect waits for its turn in the queue, so that a `push` in the same step goes first.
  return [
    {
      current: null,
      pending: pending ?? { route, url, wanted, status: 'evicted', via: [] },
      leaving: null,
    },
    [...lift.cancel(current!), { type: 'action', action: stepAction({ type: 'retry' }) }],
  ]
}

/** Asks the guards, and takes the pending visit as far as it can go. It follows every action. */
export function arrive(door: Door, shown: Shown, context: unknown): AnyNext<Shown> {
  const { table } = door
  const { current, pending } = shown
  const become = (status: Pending['status']): AnyNext<Shown> => [
    status === pending!.status ? shown : { ...shown, pending: { ...pending!, status } },
    [],
  ]

  if (current && typeof table.guard(current.route, context, current) === 'object') {
    return evict(door, shown)
  }
  if (!pending || pending.status === 'evicted' || pending.status === 'redirecting') {
    return [shown, []]
  }

  const verdict = table.guard(pending.route, context, pending)
  if (verdict === 'wait') return become('waiting')
  if (verdict !== 'enter') return redirect(door, shown, verdict)
  if (pending.url === current?.url) {
    return [{ ...shown, current: { ...current, wanted: pending.wanted }, pending: null }, []]
  }
  if (pending.status === 'failed') return [shown, []]
  // A lazy page goes this way even when it is loaded, so that a replay gives the same states.
  const prepares = !!table.loaderOf(pending.route.name) || isTransition(door, shown)
  return prepares && pending.status !== 'ready' ? become('loading') : enter(door, shown, context)
}

export const isTransition = ({ transitions }: Door, { current, pending }: Shown): boolean =>
  transitions && !!current && current.name !== pending!.route.name
