import { viewOf } from '../../../adapters/bundled'
import { hasView } from '../../../adapters/root-program'
import { random, randomInt } from '../../../effects/browser/random'
import { sendSocket } from '../../../effects/browser/socket'
import { newId } from '../../data/definitions/new-id'
import type { Step } from '../../history/history'
import { noPasswords } from '../../history/passwords'
import type { Call } from '../../program/effect'
import { withHost } from '../../program/host'
import type { Next } from '../../program/program'
import { reporters, viewReporter } from '../../program/reporters'
import { createStore } from '../../program/store'
import type { MemoryHost, Profile } from '../../server/host'
import { createConnections } from './browser/connections'
import { leaveDevice, ORIGIN } from './browser/device'
import { enterAddress } from './browser/documents'
import { stopStream } from './browser/streams'
import { createTabHost } from './browser/tab-host'
import { createDriver } from './dom/dom-driver'
import { ensureHistory } from './mount/address-bar'
import { NeedsScreen, type ScreenHost } from './screen/driver'
import type { Device, Served, Simulation, Tab } from './state'
import { hasPage } from './subject'
import { createVirtualWorld } from './virtual-world'

export const isRandom = ({ run }: Call): boolean =>
  run === random || run === randomInt || run === newId

const isVueComponent = (view: object): boolean =>
  !('view' in view) && ['setup', 'render', 'ssrRender'].some((name) => name in view)

/** Adds a tab to the simulation, and starts the program in it. */
export function openTab(
  simulation: Simulation,
  name: string,
  url: string | undefined,
  device: Device,
): void {
  const { subject, args, clock, errors, server } = simulation
  const { init, update, subscriptions, onError, browser } = subject
  const hasConnections = !!(browser && subject.server?.connect)
  const world = createVirtualWorld({
    clock,
    device,
    standIn(call) {
      if (hasConnections && call.run === sendSocket) return tab.connections.send
      if (isRandom(call) && browser?.seed !== undefined) return call.run
    },
    listen: (source, emit) =>
      (hasConnections ? tab.connections.listen(source, emit) : undefined) ??
      (() => stopStream(emit)),
  })
  const actions: unknown[] = []
  const crashes: unknown[] = []
  const history: Tab['history'] = { start: undefined, steps: [] }
  const profile: Profile | undefined =
    subject.restored?.profile ??
    (browser && {
      address: url === undefined ? undefined : new URL(url, ORIGIN),
      storage: { local: device.local, session: new Map() },
    })
  // A released program may have a third parameter with a default, which is no context.
  const contextArgs = (): unknown[] => ('context' in subject ? [tab.context] : [])

  const record = (next: Next<unknown, unknown>, cause?: Step['cause']): Next<unknown, unknown> => {
    // The store reports a result that is not [state, effect].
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

  const start = (served?: Served): void => {
    tab.loads++
    tab.toHydrate = undefined
    tab.host = world.host = profile && createTabHost(tab)
    world.origin = undefined
    // A subscription may dispatch as it starts, and that step too belongs to the new host.
    if (tab.host) withHost(tab.host, () => startStore(served))
    else startStore(served)
    if (subject.screen) ensureHistory(tab)
  }

  const startStore = (served: Served | undefined): void => {
    tab.store = createStore<unknown, unknown>(
      {
        init() {
          const first = (served?.init ?? init)(...args)
          if (served) tab.toHydrate = { html: served.html, state: first[0] }
          if (tab.store) return record(first)
          history.start = first?.[0]
          return first
        },
        update(state, action) {
          actions.push(action)
          world.origin = [state, action]
          return record(update(state, action, ...(contextArgs() as [])), { action })
        },
        subscriptions: subscriptions && ((state) => subscriptions(state, ...(contextArgs() as []))),
        onError(error, context) {
          try {
            if (!onError) throw error
            onError(error, context as never)
          } catch (thrown) {
            errors.push(thrown)
          }
        },
      },
      Object.assign(world, { lacksOnError: !onError }),
    )
  }

  const currentUrl = ({ router }: MemoryHost): URL =>
    new URL(router!.spelling.write(router!.navigation.current().url), profile!.address ?? ORIGIN)

  const follow = (href: string, keeps?: boolean): void => {
    const { router } = tab.host!
    if (!router || !(subject.screen ?? router.navigation.isWatched())) return
    const here = currentUrl(tab.host!)
    const address = URL.canParse(href, here) ? new URL(href, here) : undefined
    if (address?.origin !== here.origin) return
    const url = router.spelling.readLink(address, here)
    if (url) router.navigation.follow(url, keeps)
    else tab.reload(address.href)
  }

  const leave: ScreenHost['leave'] = (method, action, fields) => {
    if (method === 'post' || !tab.host!.router) return tab.reload()
    const address = new URL(action, currentUrl(tab.host!))
    const pairs = Array.from(fields, ([name, value]) => [name, (value as File).name ?? value])
    address.search = `${new URLSearchParams(pairs)}`
    if (address.origin === currentUrl(tab.host!).origin) tab.reload(address.href)
  }

  const report = viewReporter(onError as never)
  const view: ScreenHost['view'] = (isActive) => {
    if (isVueComponent(Object(subject.view))) throw new NeedsScreen()
    const { store, context } = tab
    if (isActive && guard?.store !== store) {
      const dispatch = (action: unknown): void => void (isActive() && store.dispatch(action))
      guard = { store, guarded: { ...store, dispatch } }
    }
    const given = isActive ? guard!.guarded : store
    reporters.set(given.dispatch, report)
    return viewOf(subject, Object(args[0]), given, [], context)
  }
  let guard: { readonly store: object; readonly guarded: Tab['store'] } | undefined

  const stop = (): void => {
    tab.driver?.clear()
    tab.store.stop()
    tab.cancelledBeforeReload = [...world.cancelled]
    leaveDevice(tab)
  }

  const tab: Tab = {
    name,
    simulation,
    device,
    documents: { starts: [0], current: 0 },
    connections: undefined!,
    isClosed: false,
    isFrozen: false,
    heldTasks: [],
    loads: 0,
    store: undefined!,
    host: undefined,
    context: subject.context,
    cancelledBeforeReload: [],
    world,
    profile,
    actions,
    history,
    viewAt: (state) =>
      hasView(subject) &&
      !subject.screen &&
      viewOf(subject, Object(args[0]), { ...tab.store, getState: () => state }, []),
    passwords: noPasswords(),
    crashes,
    server,
    driver: undefined,
    reload(href, served) {
      if (href !== undefined) enterAddress(tab, href)
      stop()
      start(served)
    },
    close() {
      stop()
      tab.isClosed = true
      tab.isFrozen = false
    },
    perform: (work) => simulation.step(() => (tab.host ? withHost(tab.host, work) : work())),
    later(work) {
      const { loads } = tab
      const task = (): void => {
        if (tab.isClosed || tab.loads !== loads) return
        if (tab.isFrozen) tab.heldTasks.push(task)
        else tab.perform(work)
      }
      simulation.tasks.push(task)
    },
  }
  tab.connections = createConnections(tab)
  if (hasPage(subject)) tab.driver = createDriver(tab, { view, follow, leave }, browser!.dom)
  simulation.tabs.push(tab)
  start()
  simulation.recorder?.opened(tab)
}
