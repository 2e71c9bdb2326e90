import type { Host } from '../program/host'
import type { Spelling } from '../router/address-bar'
import {
  createStack,
  memoryHistory,
  type History,
  type Move,
  type Owner,
  type Stack,
} from '../router/history'
import { createNavigation, type Navigation } from '../router/navigation'

/** What a browser keeps through a reload. */
export interface Profile {
  /** The first address. A router in memory mode has one of its own, for when this is absent. */
  readonly address: URL | undefined
  readonly storage: Readonly<Record<'local' | 'session', Map<string, string>>>
  /** The history of the first router that asks for one. */
  stack?: Stack
}

/** A host for one run of a program, and what that program has done to it. */
export interface MemoryHost extends Host {
  /** The first router that has been used. */
  router?: { readonly spelling: Spelling; readonly navigation: Navigation }
  page?: Parameters<Host['show']>[0]
  /** If it is set, it takes each navigation of that router, of which the program then hears nothing. */
  divert?: (url: string) => void
  readonly returnListeners: ReadonlySet<(isOnline?: boolean) => void>
}

/** A change of the history's current entry. Back and Forward have no `move`. */
export interface Arrival {
  readonly spelling: Spelling
  readonly from: { readonly index: number; readonly url: string }
  readonly to: Arrival['from']
  readonly move: Move | undefined
}

/** A history in memory that tells of each arrival, ahead of its owner. */
function tellingHistory(
  stack: Stack,
  owner: Owner,
  tell: (arrival: Omit<Arrival, 'spelling'>) => void,
): History {
  const here = (): Arrival['from'] => ({ index: stack.index, url: stack.entries[stack.index].url })
  let to = here()
  let latest: Move | undefined
  const history = memoryHistory(stack, {
    ...owner,
    changed() {
      const [from, move] = [to, latest]
      latest = undefined
      tell({ from, to: (to = here()), move })
      owner.changed()
    },
  })
  return { ...history, navigate: (entry, move) => history.navigate(entry, (latest = move)) }
}

export function createHost(
  profile: Profile,
  { now, report }: Pick<Host, 'now' | 'report'>,
  onArrival?: (arrival: Arrival) => void,
): MemoryHost {
  const navigations = new Map<Spelling, Navigation>()
  const returnListeners = new Set<(isOnline?: boolean) => void>()

  const firstUrl = ({ read, first }: Spelling): string => {
    const { address } = profile
    // As in a browser, an address outside the base path fits no route.
    return address ? (read(address, address) ?? address.href) : (first ?? '/')
  }

  const host: MemoryHost = {
    now,
    report,
    returnListeners,
    navigation(spelling: Spelling) {
      let navigation = navigations.get(spelling)
      if (navigation) return navigation
      const stack = host.router
        ? createStack(spelling.first ?? firstUrl(spelling))
        : (profile.stack ??= createStack(firstUrl(spelling)))
      navigation = createNavigation((owner) => {
        const own = tellingHistory(stack, owner, (arrival) => onArrival?.({ ...arrival, spelling }))
        return {
          ...own,
          navigate: (entry, move) =>
            host.divert && host.router?.spelling === spelling
              ? host.divert(entry.url)
              : own.navigate(entry, move),
        }
      })
      navigations.set(spelling, navigation)
      host.router ??= { spelling, navigation }
      return navigation
    },
    storage: (area) => ({
      getItem: (key) => profile.storage[area].get(key) ?? null,
      setItem: (key, text) => void profile.storage[area].set(key, text),
      removeItem: (key) => void profile.storage[area].delete(key),
    }),
    onReturn(listener) {
      returnListeners.add(listener)
      return () => void returnListeners.delete(listener)
    },
    show: (page) => void (host.page = page),
  }
  return host
}
