import { random, randomInt } from '../../../effects/browser/random'
import { sendSocket } from '../../../effects/browser/socket'
import { newId } from '../../data/definitions/new-id'
import type { Call } from '../../program/effect'
import { viewOf } from '../../../adapters/bundled'
import { hasView } from '../../../adapters/root-program'
import type { EffectFunction } from '../../history/describe-effect'
import type { Step } from '../../history/history'
import { withHost } from '../../program/host'
import type { Next, Store } from '../../program/program'
import { reporters, viewReporter } from '../../program/reporters'
import { createStore } from '../../program/store'
import type { Sub } from '../../program/subscription'
import type { MemoryHost, Profile } from '../../server/host'
import { type Browser, type Device, leaveDevice, ORIGIN } from './browser/device'
import { type Documents, enterAddress } from './browser/documents'
import { createLines, type Lines } from './browser/lines'
import { createTabHost } from './browser/tab-host'
import type { Scene } from './scene'
import type { ModelServer, Server } from './server/model-server'
import type { Screen, Stage } from './screen/screen'
import { createScreen } from './dom/dom-screen'
import { createVirtualWorld, type VirtualWorld, type WaitingCall } from './virtual-world'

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
  /** How a story writes it, if `explore` has added to it. */
  readonly spelling?: string
  /** What its tab starts with, if it is a reloaded copy of another. */
  readonly resumes?: { readonly device: Device; readonly profile: Profile }
}

/** One tab: the real store in a virtual world, which `testProgram` and `explore` both drive. */
export interface Simulation {
  /** What a story calls it. */
  readonly name: string
  readonly scene: Scene
  readonly device: Device
  readonly documents: Documents
  lines: Lines
  isClosed: boolean
  /** How many times its program has started. */
  loads: number
  /** These two are new after a reload. */
  store: Store<unknown, unknown>
  host: MemoryHost | undefined
  context: unknown
  /** The calls that were given up before the last reload. */
  orphans: WaitingCall[]
  readonly world: VirtualWorld
  readonly server: Server | undefined
  readonly profile: Profile | undefined
  screen: Screen | undefined
  readonly actions: readonly unknown[]
  readonly history: { start: unknown; readonly steps: Step[] }
  /** What the view describes for any state, if there is a view. */
  readonly viewAt: (state: unknown) => unknown
  /** Errors that a crash view has hidden. */
  readonly crashes: unknown[]
  /** Starts the program again. With an address, as a new entry of the history. */
  readonly reload: (address?: string) => void
  readonly close: () => void
  /** Does the work as a step of this tab, then throws the first error that a program reported meanwhile. */
  readonly perform: (work: () => void) => void
  /** Does the work in this tab when the current step has ended, unless its page is gone by then. */
  readonly later: (work: () => void) => void
}

export const isRandom = ({ run }: Call): boolean =>
  run === random || run === randomInt || run === newId

/** Adds a tab to the scene, and starts the program in it. */
export function openTab(scene: Scene, name: string, url: string | undefined, device: Device): void {
  const { subject, args, clock, errors, server } = scene
  const { init, update, subscriptions, onError, browser } = subject
  const hasLines = !!(browser && subject.server?.connect)
  const world = createVirtualWorld({
    clock,
    device,
    standIn(call) {
      if (hasLines && call.run === sendSocket) return simulation.lines.send
      if (isRandom(call) && browser?.seed !== undefined) return call.run
    },
    listen: (source, emit) => (hasLines ? simulation.lines.listen(source, emit) : undefined),
  })
  const actions: unknown[] = []
  const crashes: unknown[] = []
  const history: Simulation['history'] = { start: undefined, steps: [] }
  const profile: Profile | undefined =
    subject.resumes?.profile ??
    (browser && {
      address: url === undefined ? undefined : new URL(url, ORIGIN),
      storage: { local: device.local, session: new Map() },
    })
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
    simulation.loads++
    simulation.host = world.host = profile && createTabHost(simulation)
    world.origin = undefined
    // A subscription may dispatch as it starts, and that step too belongs to the new host.
    if (simulation.host) withHost(simulation.host, startStore)
    else startStore()
  }

  const startStore = (): void => {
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
      Object.assign(world, { lacksOnError: !onError }),
    )
  }

  const hereIn = ({ router }: MemoryHost): URL =>
    new URL(router!.spelling.write(router!.navigation.current().url), profile!.address ?? ORIGIN)

  const follow = (href: string, keeps?: boolean): void => {
    const { router } = simulation.host!
    if (!router?.navigation.isWatched()) return
    const here = hereIn(simulation.host!)
    const address = URL.canParse(href, here) ? new URL(href, here) : undefined
    if (address?.origin !== here.origin) return
    const url = router.spelling.readLink(address, here)
    if (url) router.navigation.follow(url, keeps)
    else simulation.reload(address.href)
  }

  const leave: Stage['leave'] = (method, action, fields) => {
    if (method === 'post' || !simulation.host!.router) return simulation.reload()
    const address = new URL(action, hereIn(simulation.host!))
    const pairs = Array.from(fields, ([name, value]) => [name, (value as File).name ?? value])
    address.search = `${new URLSearchParams(pairs)}`
    if (address.origin === hereIn(simulation.host!).origin) simulation.reload(address.href)
  }

  const report = viewReporter(onError as never)
  const view: Stage['view'] = (isHeard) => {
    const { store, context } = simulation
    if (isHeard && heard?.store !== store) {
      const dispatch = (action: unknown): void => void (isHeard() && store.dispatch(action))
      heard = { store, guarded: { ...store, dispatch } }
    }
    const given = isHeard ? heard!.guarded : store
    reporters.set(given.dispatch, report)
    return viewOf(subject, Object(args[0]), given, [], context)
  }
  let heard: { readonly store: object; readonly guarded: Simulation['store'] } | undefined

  const stop = (): void => {
    simulation.screen?.clear()
    simulation.store.stop()
    simulation.orphans = [...world.cancelled]
    leaveDevice(simulation)
  }

  const simulation: Simulation = {
    name,
    scene,
    device,
    documents: { starts: [0], current: 0 },
    lines: undefined!,
    isClosed: false,
    loads: 0,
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
    server,
    screen: undefined,
    reload(href) {
      if (href !== undefined) enterAddress(simulation, href)
      stop()
      start()
    },
    close() {
      stop()
      simulation.isClosed = true
    },
    perform: (work) =>
      scene.step(() => (simulation.host ? withHost(simulation.host, work) : work())),
    later(work) {
      const { loads } = simulation
      scene.tasks.push(() => {
        if (!simulation.isClosed && simulation.loads === loads) simulation.perform(work)
      })
    },
  }
  simulation.lines = createLines(simulation)
  if (browser && hasView(subject))
    simulation.screen = createScreen(simulation, { view, follow, leave }, browser.dom)
  scene.tabs.push(simulation)
  start()
  scene.witness?.opened(simulation)
}
