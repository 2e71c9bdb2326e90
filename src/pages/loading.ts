// What must happen before a page can enter: its code is fetched, and a transition is started.
import type { Effect, Sub } from '../index'
import { during } from '../part'
import { isTransition, type Site } from './arrive'
import { startTransition } from './document'
import type { Shown, Step } from './state'
import type { PageTable } from './table'

function loadCode(table: PageTable, name: string): Effect<Step> {
  const done = (module: unknown): Step => (table.keep(name, module), { type: 'loaded' })
  const crashed = (): Step => ({ type: 'failed' })
  const failed = (error: unknown): Step => (console.error(error), crashed())
  const run = table.loaderOf(name)!
  return [{ type: 'promise', run, input: undefined, done, failed, crashed, loadsCode: true }]
}

export function prepare(site: Site, shown: Shown): Sub<Step> {
  const { current, pending } = shown
  // A state may name a page whose code is not here: after a hot reload, or from a server.
  const name = (pending ?? current)?.route.name
  if (!name || (pending && pending.status !== 'loading')) return
  if (!site.table.find(name)) return during('load', name, loadCode(site.table, name))
  const ready = (): Step => ({ type: 'ready' })
  return (
    pending &&
    during(
      'enter',
      pending.url,
      isTransition(site, shown)
        ? [{ type: 'promise', run: startTransition, input: undefined, done: ready, crashed: ready }]
        : [{ type: 'action', action: ready() }],
    )
  )
}
