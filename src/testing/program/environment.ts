import { TagElement } from './screen/page-element'
import type { Snapshot } from './screen/tags'
import type { Tab } from './state'
import type { Environment } from './types'

function required<Part>(part: Part | undefined, name: string, what: string): Part {
  if (part) return part
  throw new TypeError(`There is no ${name} to read. Give the program ${what}.`)
}

export const snapshotOf = ({ driver }: Tab): Snapshot =>
  required(driver, 'page', 'a view, and browser: {}, or a screen').snapshot()

/**
 * Adds getters for the server, the browser and the page. They are not enumerable, since each throws
 * if the program lacks it.
 */
export function withEnvironment<Target extends object>(
  target: Target,
  tab: Tab,
): Target & Environment<unknown> {
  const profile = (name: string): NonNullable<Tab['profile']> =>
    required(tab.profile, name, 'browser: {}')
  return Object.defineProperties(target as Target & Environment<unknown>, {
    server: { get: () => required(tab.server, 'server', 'a server').state },
    storage: { get: () => Object.fromEntries(profile('storage').storage.local) },
    cookies: {
      get() {
        const { device, simulation } = tab
        const kept = device.jar.filter(({ expires }) => expires > simulation.now())
        return Object.fromEntries(kept.map(({ name, value }) => [name, value]))
      },
    },
    url: {
      get() {
        const { stack, address } = profile('url')
        return stack?.entries[stack.index].url ?? address?.pathname ?? '/'
      },
    },
    page: {
      get: () =>
        Object.defineProperties(new TagElement(snapshotOf(tab).root), {
          snapshot: { value: snapshotOf(tab) },
          title: { value: tab.host!.page?.title, enumerable: true },
          focused: {
            get() {
              const tag = tab.driver!.focused()
              return tag && new TagElement(tag)
            },
          },
        }),
    },
  })
}
