// What must happen before a page can enter: its code is fetched, and a transition is started.
import { Effect, type Sub } from '../index'
import { during, effectOf } from '../part'
import { isTransition } from './arrive'
import { startTransition } from './document'
import { routesOf, type PagesConfig } from './levels'
import { recovering, watchSheets } from './recovery'
import type { Shown, Step } from './state'
import type { PageTable } from './table'

function loadCode(table: PageTable, name: string, { current, pending }: Shown): Effect<Step> {
  const done = (module: unknown): Step => (table.keep(name, module), { type: 'loaded' })
  const crashed = (): Step => ({ type: 'failed' })
  const failed = (error: unknown): Step => {
    if (globalThis.document) table.failed.add(name)
    return { type: 'failed', error }
  }
  const load = table.loaderOf(name)!
  const { url } = (pending ?? current)!
  const hasPage = !!pending && !!current
  const run = table.failed.size ? recovering(load, url, table.failed.has(name), hasPage) : load
  watchSheets()
  return effectOf({
    type: 'promise',
    run,
    input: undefined,
    done,
    failed,
    crashed,
    loadsCode: true,
  })
}

export function prepare(config: PagesConfig, shown: Shown): Sub<Step> {
  const { current, pending } = shown
  // A state may name a page whose code is not here: after a hot reload, or from a server.
  const route = (pending ?? current)?.route
  if (!route || (pending && pending.status !== 'loading')) return
  const missing = routesOf(config, route).filter(({ name }) => !config.table.find(name))
  if (missing.length)
    return missing.map(({ name }) => during('load', name, loadCode(config.table, name, shown)))
  const ready = (): Step => ({ type: 'ready' })
  return (
    pending &&
    during(
      'enter',
      pending.url,
      isTransition(config, shown)
        ? effectOf({
            type: 'promise',
            run: startTransition,
            input: undefined,
            done: ready,
            crashed: ready,
          })
        : Effect.from({ action: ready() }),
    )
  )
}
