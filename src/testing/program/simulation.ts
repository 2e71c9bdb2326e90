import { viewOf } from '../../../adapters/bundled'
import { hasView } from '../../../adapters/root-program'
import type { EffectFunction } from '../../history/describe-effect'
import type { Step } from '../../history/history'
import { withHost } from '../../program/host'
import type { Next, Store } from '../../program/program'
import { createStore } from '../../program/store'
import type { Sub } from '../../program/subscription'
import { createHost, type MemoryHost, type Profile } from '../../server/host'
import { createServer, type ModelServer, type Server } from './model-server'
import { createScreen, type Screen } from './screen/screen'
import { createVirtualWorld, type VirtualWorld, type WaitingCall } from './virtual-world'

/** The browser that a program starts in. */
export interface Browser {
  /** The address, with the router's `base`: `/` by default. */
  readonly url?: string
  /** What local storage holds. */
  readonly storage?: Readonly<Record<string, string>>
}

/** A program under test, without its types. */
export interface Subject {
  readonly init: (...args: unknown[]) => Next<unknown, unknown>
  readonly update: (state: unknown, action: unknown, context?: unknown) => Next<unknown, unknown>
  readonly subscriptions?: ((state: unknown, context?: unknown) => Sub<unknown>) | undefined
  readonly onError?: ((error: unknown, context: never) => void) | undefined
  readonly context?: unknown
  readonly view?: unknown
  readonly browser?: Browser | undefined
  readonly server?: ModelServer<unknown, EffectFunction[]> | undefined
  readonly parts?: object
}

/** The real store in a virtual world: what `testProgram` and `explore` both drive. */
export interface Simulation {
  /** These two are new after a reload. */
  store: Store<unknown, unknown>
  host: MemoryHost | undefined
  context: unknown
  /** The calls that were given up before the last reload. */
  orphans: WaitingCall[]
  readonly world: VirtualWorld
  readonly server: Server | undefined
  readonly profile: Profile | undefined
  readonly screen: Screen | undefined
  readonly actions: readonly unknown[]
  readonly history: { start: unknown; readonly steps: Step[] }
  /** What the view describes for any state, if there is a view. */
  readonly viewAt: (state: unknown) => unknown
  /** Errors that a crash view has hidden. */
  readonly crashes: unknown[]
  /** Starts the program again. With an address, as a new entry of the history. */
  readonly reload: (address?: string) => void
  /** Does the work, then throws the first error that the program reported meanwhile. */
  readonly perform: (work: () => void) => void
}

const ORIGIN = 'http://localhost'

export function simulate(subject: Subject, args: readonly unknown[]): Simulation {
  const { init, update, subscriptions, onError, browser } = subject
  const world = createVirtualWorld()
  const actions: unknown[] = []
  const errors: unknown[] = []
  const crashes: unknown[] = []
  const history: Simulation['history'] = { start: undefined, steps: [] }
  const profile: Profile | undefined = browser && {
    address: browser.url === undefined ? undefined : new URL(browser.url, ORIGIN),
    storage: { local: new Map(Object.entries(browser.storage ?? {})), session: new Map() },
  }
  // A released program may have a third parameter with a default, which is no context.
  const more = (): unknown[] => ('context' in subject ? [simulation.context] : [])

  const record = (next: Next<unknown, unknown>, cause?: Step['cause']): Next<unknown, unknown> => {
    // The store explains anything but [state, effect].
    if (!Array.isArray(next?.[1])) return next
    history.steps.push({
      cause,
      time: world.time(),
      state: next[0],
      effect: next[1],
      skipped: false,
    })
    return next
  }

  const start = (): void => {
    simulation.host = world.host =
      profile && createHost(profile, { now: world.now, report: (error) => crashes.push(error) })
    world.origin = undefined
    simulation.store = createStore<unknown, unknown>(
      {
        init() {
          const first = init(...args)
          if (simulation.store) return record(first)
          history.start = first?.[0]
          return first
        },
        update(state, action) {
          actions.push(action)
          world.origin = [state, action]
          return record(update(state, action, ...(more() as [])), { action })
        },
        subscriptions: subscriptions && ((state) => subscriptions(state, ...(more() as []))),
        onError(error, context) {
          try {
            if (!onError) throw error
            onError(error, context as never)
          } catch (thrown) {
            errors.push(thrown)
          }
        },
      },
      world,
    )
  }

  const hereIn = ({ router }: MemoryHost): URL =>
    new URL(router!.spelling.write(router!.navigation.current().url), profile!.address ?? ORIGIN)

  const follow = (href: string): void => {
    const { router } = simulation.host!
    if (!router?.navigation.isWatched()) return
    const here = hereIn(simulation.host!)
    const address = URL.canParse(href, here) ? new URL(href, here) : undefined
    if (address?.origin !== here.origin) return
    const url = router.spelling.readLink(address, here)
    if (url) router.navigation.follow(url)
    else simulation.reload(address.href)
  }

  const throwReported = (): void => {
    if (errors.length) throw errors.splice(0)[0]
  }

  const simulation: Simulation = {
    store: undefined!,
    host: undefined,
    context: subject.context,
    orphans: [],
    world,
    profile,
    actions,
    history,
    viewAt: (state) =>
      hasView(subject) &&
      viewOf(subject, Object(args[0]), { ...simulation.store, getState: () => state }, []),
    crashes,
    server: subject.server && createServer(subject.server, ORIGIN),
    screen:
      browser && hasView(subject)
        ? createScreen({
            state: () => simulation.store.getState(),
            view: () => viewOf(subject, Object(args[0]), simulation.store, [], simulation.context),
            follow,
            reload: () => simulation.reload(),
          })
        : undefined,
    reload(href) {
      const { stack } = profile!
      if (href !== undefined && stack) {
        const address = new URL(href, hereIn(simulation.host!))
        const url = simulation.host!.router!.spelling.read(address, address) ?? address.href
        stack.entries.length = ++stack.index
        stack.entries.push({ url, state: null })
      }
      simulation.store.stop()
      simulation.orphans = [...world.cancelled]
      start()
    },
    perform(work) {
      if (simulation.host) withHost(simulation.host, work)
      else work()
      throwReported()
    },
  }
  start()
  throwReported()
  return simulation
}
