// Holds the navigations that would lose unsaved work.
import { type Dispatch, Sub } from '../index'
import { host, hosted } from '../part'
import type { Departure, Router } from '../router/index'
import { goesOn } from './arrive'
import type { Current, Step } from './state'
import type { AnyRoute, PageTable } from './table'

export interface Blockable extends Pick<Router<never>, 'block'> {
  readonly parse: (url: string) => AnyRoute
}

/** Makes the browser ask before the tab is closed or reloaded. Returns the function that ends this. */
function askBeforeUnload(): () => void {
  const ask = (event: Event): void => event.preventDefault()
  const target = host ? undefined : globalThis.window
  target?.addEventListener('beforeunload', ask)
  return () => target?.removeEventListener('beforeunload', ask)
}

/** For a page that is still shown while the next one loads. A retry may reload the document. */
export const guardUnload = (): Sub<never> => Sub.from({ key: 'unsaved', start: askBeforeUnload })

export function createBlocker(router: Blockable, table: PageTable): (page: Current) => Sub<Step> {
  const start = hosted(
    (hold: Dispatch<Departure>, { name, url }: Pick<Current, 'name' | 'url'>) => {
      const leaves = (next: string): boolean =>
        router.parse(next).name !== name || !goesOn(table.get(name), url, next)
      const stops = [router.block({ leaves, hold }), askBeforeUnload()]
      return () => stops.forEach((stop) => stop())
    },
  )
  return ({ name, url }) =>
    Sub.map(
      (departure: Departure): Step => ({ type: 'held', departure }),
      Sub.from({ key: 'unsaved', input: { name, url }, start }),
    )
}
