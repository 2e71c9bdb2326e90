// Serves `window.history` from the tab's history, for a router that is not ours.
import { inPath, type Spelling } from '../../../router/address-bar'
import type { Arrival } from '../../../server/host'
import { ORIGIN } from '../browser/device'
import { addressOf, traverse } from '../browser/documents'
import type { Timers } from '../dom/timers'
import type { Tab } from '../state'

const { read, ...plain } = /* @__PURE__ */ inPath('')

/** The addresses of an app with no router of ours. As in a browser, any link but a fragment loads a page. */
const PLAIN: Spelling = {
  ...plain,
  read,
  readLink: (link, here) =>
    link.hash && link.pathname === here.pathname && link.search === here.search
      ? read(link, here)
      : undefined,
  layersOf: (url) => [url],
  first: undefined,
}

/** `explore` tells pages apart by name. A segment with a digit is likely to be an id. */
function namePage({ host }: Tab, url: string): void {
  const name = url.split(/[?#]/)[0].replace(/[^/]*\d[^/]*/g, ':id')
  host!.show({ name, title: undefined, layouts: [], status: 200, tags: [] })
}

/** Gives a tab a history, unless its program has asked for one through a router. */
export function ensureHistory(tab: Tab): void {
  if (tab.host!.router) return
  tab.host!.navigation(PLAIN as never)
  namePage(tab, tab.host!.router!.navigation.current().url)
}

export interface AddressBar {
  readonly history: History
  /** Notes a navigation, and returns whether the app has no router of ours. */
  readonly navigated: (arrival: Arrival) => boolean
  readonly hasEvents: () => boolean
  /** Fires `popstate` and `hashchange` for the moves through the history since the last call. */
  readonly dispatchEvents: (window: Window & typeof globalThis) => void
}

export function createAddressBar(tab: Tab, timers: Timers): AddressBar {
  const { spelling, navigation } = tab.host!.router!
  const stack = tab.profile!.stack!
  const traversals: Arrival[] = []
  const absolute = (url: string): URL => new URL(spelling.write(url), addressOf(tab) ?? ORIGIN)

  const write =
    (move: 'push' | 'replace') =>
    (state: unknown, _title: string, url?: string | URL | null): void => {
      const here = new URL(addressOf(tab)!)
      const address = url == null ? here : new URL(url, here)
      if (address.origin !== here.origin)
        throw new DOMException(`${address} is not of this page's origin.`, 'SecurityError')
      navigation.navigate({ url: spelling.read(address, here) ?? address.href, state }, move)
    }
  const go = (steps = 0): void =>
    void timers.schedule(() => {
      if (!steps) tab.reload()
      else if (stack.entries[stack.index + steps]) traverse(tab, { type: 'back' }, steps)
    }, 0)

  return {
    history: {
      get length() {
        return stack.entries.length
      },
      get state() {
        return navigation.current().state
      },
      scrollRestoration: 'auto',
      pushState: write('push'),
      replaceState: write('replace'),
      go,
      back: () => go(-1),
      forward: () => go(1),
    },
    navigated(arrival) {
      if (!arrival.move) traversals.push(arrival)
      if (spelling === PLAIN) namePage(tab, arrival.to.url)
      return spelling === PLAIN
    },
    hasEvents: () => traversals.length > 0,
    dispatchEvents(window) {
      for (const { from, to } of traversals.splice(0)) {
        const { state } = navigation.current()
        window.dispatchEvent(new window.PopStateEvent('popstate', { state }))
        const [before, after] = [absolute(from.url), absolute(to.url)]
        const urls = { oldURL: before.href, newURL: after.href }
        if (before.hash !== after.hash)
          window.dispatchEvent(new window.HashChangeEvent('hashchange', urls))
      }
    },
  }
}
