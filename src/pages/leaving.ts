// Holds the navigations that would lose unsaved work.
import { type Dispatch, Sub } from '../index'
import { host, hosted } from '../part'
import type { Departure, Router } from '../router/index'
import { countKept, type Place, placesOf, type PagesConfig } from './levels'
import type { Shown, Step } from './state'
import type { AnyRoute } from './table'

export interface Blockable extends Pick<Router<never>, 'block'> {
  readonly parse: (url: string) => AnyRoute
}

/** Makes the browser ask before the tab is closed or reloaded. Returns the function that ends this. */
export function askBeforeUnload(): () => void {
  const ask = (event: BeforeUnloadEvent): void => {
    event.preventDefault()
    // Before version 119, Chrome asks only if this is set.
    if (event.returnValue === '') event.returnValue = true
  }
  const target = host ? undefined : globalThis.window
  target?.addEventListener('beforeunload', ask)
  return () => target?.removeEventListener('beforeunload', ask)
}

/** For a page that is still shown while the next one loads. A retry may reload the document. */
export const guardUnload = (): Sub<never> => Sub.from({ key: 'unsaved', start: askBeforeUnload })

/** How many of the levels that are shown, from the outside in, may hold a navigation. */
export function countGuarded(config: PagesConfig, shown: Shown): number {
  const { pending } = shown
  // While a visit waits or has failed, the user can still edit the page that is shown.
  if (!pending || pending.status === 'waiting' || pending.status === 'failed') return Infinity
  // A guard's redirect does not ask.
  if (pending.status === 'evicted' || pending.status === 'redirecting') return 0
  // The user has agreed to leave those that the visit ends.
  return countKept(config, placesOf(shown), pending.route, pending.url)
}

/** Returns a function that takes the levels down to one with unsaved work, and holds any navigation that would end that level. */
export function createBlocker(
  router: Blockable,
  config: PagesConfig,
): (places: Place[]) => Sub<Step> {
  const start = hosted((hold: Dispatch<Departure>, places: Place[]) => {
    const leaves = (next: string): boolean =>
      countKept(config, places, router.parse(next), next) < places.length
    const stops = [router.block({ leaves, hold }), askBeforeUnload()]
    return () => stops.forEach((stop) => stop())
  })
  return (input) =>
    Sub.map(
      (departure: Departure): Step => ({ type: 'held', departure }),
      Sub.from({ key: 'unsaved', input, start }),
    )
}
