// The state of a simulation. These types refer to each other, so they share a file.
import type { EffectFunction } from '../../history/describe-effect'
import type { Step } from '../../history/history'
import type { Passwords } from '../../history/passwords'
import type { Next, Store } from '../../program/program'
import type { Sub } from '../../program/subscription'
import type { MemoryHost, Profile } from '../../server/host'
import type { ConnectionEvent, Connections } from './browser/connection-types'
import type { Jar } from './browser/cookies'
import type { Browser, Visitor } from './browser/options'
import type { Lapsed } from './browser/session'
import type { Screen } from './mount/screen'
import type { Driver } from './screen/driver'
import type { RequestFault } from './server/faults'
import type { ModelServer, Server } from './server/model-server'
import type { Clock, VirtualWorld, WaitingCall } from './virtual-world'

/** How the app's server calls `respond`. */
export interface Responding {
  /** Gives what `init` gets on the server. By default that is what it gets in the browser. */
  readonly attrs?: (request: Request) => object
  /** The names of the fields that stay on the server. */
  readonly private?: readonly string[]
}

/** A page as a server has sent it. */
export interface Served {
  readonly html: string
  /** It goes on from the server's state. */
  readonly init: Subject['init']
}

/** A program under test, without its types. */
export interface Subject {
  readonly init: (...args: unknown[]) => Next<unknown, unknown>
  readonly update: (state: unknown, action: unknown, context?: unknown) => Next<unknown, unknown>
  readonly subscriptions?: ((state: unknown, context?: unknown) => Sub<unknown>) | undefined
  readonly onError?: ((error: unknown, context: never) => void) | undefined
  readonly context?: unknown
  readonly view?: unknown
  readonly draw?: (state: unknown, dispatch: unknown, context: unknown) => unknown
  readonly screen?: Screen<unknown> | undefined
  readonly browser?: Browser | undefined
  readonly server?: ModelServer<unknown, EffectFunction[]> | undefined
  readonly respond?: Responding | undefined
  readonly parts?: object
  /**
   * The code that a printed story passes to `testProgram`, if `explore` has changed the program.
   */
  readonly source?: string
  /** What its tab starts with, if it is a reloaded copy of another. */
  readonly restored?: { readonly device: Device; readonly profile: Profile }
}

/** One tab: the real store in a virtual world, which `testProgram` and `explore` both drive. */
export interface Tab {
  /** What a story calls it. */
  readonly name: string
  readonly simulation: Simulation
  readonly device: Device
  readonly documents: Documents
  connections: Connections
  isClosed: boolean
  isFrozen: boolean
  /** What is to happen in it when it resumes. */
  readonly heldTasks: (() => void)[]
  /** How many times its program has started. */
  loads: number
  /** The store and the host are new after a reload. */
  store: Store<unknown, unknown>
  host: MemoryHost | undefined
  context: unknown
  /** The calls that were cancelled before or by the last reload. */
  cancelledBeforeReload: WaitingCall[]
  readonly world: VirtualWorld
  readonly server: Server | undefined
  readonly profile: Profile | undefined
  driver: Driver | undefined
  /** The server's HTML and the state that it is to show, if this load is to hydrate. */
  toHydrate?: { readonly html: string; readonly state: unknown } | undefined
  readonly actions: readonly unknown[]
  readonly history: { start: unknown; readonly steps: Step[] }
  /** What the view describes for any state, if there is a view. */
  readonly viewAt: (state: unknown) => unknown
  /** What the password fields of a screen have held. */
  readonly passwords: Passwords
  /** Errors that a crash view has hidden. */
  readonly crashes: unknown[]
  /** Starts the program again. With an address, as a new entry of the history. */
  readonly reload: (address?: string, served?: Served) => void
  readonly close: () => void
  /** Does the work as a step of this tab, then throws the first error that a program reported meanwhile. */
  readonly perform: (work: () => void) => void
  /** Does the work in this tab when the current step has ended, unless its page is gone by then. */
  readonly later: (work: () => void) => void
}

/** Records what passes between the tabs and the outside, so that a real browser can repeat it. */
export interface Recorder {
  readonly opened: (tab: Tab) => void
  readonly drewRandom: (tab: Tab, random: number) => void
  readonly sent: (tab: Tab, call: WaitingCall, request: Request, isLost: boolean) => void
  readonly delivered: (tab: Tab, call: WaitingCall) => void
  readonly client: (tab: Tab, event: ConnectionEvent) => void
}

/** Everything in one story: the tabs of every user, their server and their clock. */
export interface Simulation {
  readonly subject: Subject
  readonly args: readonly unknown[]
  readonly server: Server | undefined
  readonly clock: Clock
  readonly recorder: Recorder | undefined
  /** Once it is set, the requests and replies are noted here. */
  traffic?: Traffic
  /** In the order of opening, with the closed ones. */
  readonly tabs: Tab[]
  /** What the programs have reported during this step. */
  readonly errors: unknown[]
  /** What is to happen when this step has ended. */
  readonly tasks: (() => void)[]
  /** The time of the last move other than a wait or an answer. */
  disturbedAt: number
  /** The tabs that are running: neither closed nor frozen. */
  readonly open: () => Tab[]
  readonly now: () => number
  /** The tab of this name, or else the first. */
  readonly tab: (name: string | undefined) => Tab | undefined
  /** A name that no tab has: the stem, with a number. */
  readonly nameFor: (stem: string) => string
  readonly add: (name: string, url: string | undefined, on: Device | Visitor) => void
  readonly advance: (ms: number) => void
  /** Does the work and the tasks that follow, then throws the first error that a program reported. */
  readonly step: (work: () => void) => void
}

interface Member {
  readonly tab: Tab
  readonly name: string
}

/** One user's browser: what its tabs share. */
export interface Device {
  /** The name of its first tab. */
  readonly user: string
  readonly local: Map<string, string>
  readonly databases: Map<string, Map<string, unknown>>
  /** In the order of asking. The first of each name holds that lock. */
  readonly locks: (Member & {
    readonly granted: () => void
    readonly lost?: (() => void) | undefined
  })[]
  readonly openDatabases: { readonly tab: Tab; readonly closed: () => void }[]
  /** The timers that wait for a frozen tab to hold a lock. */
  readonly watches: { readonly tab: Tab; readonly start: () => void }[]
  readonly channels: (Member & { readonly listener: (message: unknown) => void })[]
  jar: Jar
  readonly lapsed: Lapsed
  isOnline: boolean
}

/**
 * The documents of a tab's history. Moving between the entries of one tells its router, and moving
 * to another document loads it.
 */
export interface Documents {
  /** The index of the first entry of each. */
  starts: number[]
  current: number
}

/** One request, or one call of a model that has `calls` and so has no request. */
export interface Exchange {
  readonly tab: Tab
  readonly waiting: WaitingCall
  readonly request: Request | undefined
  /** Whether the server never saw it. */
  readonly isLost: boolean
  /** What it met on its way, if it was not simply lost. */
  readonly fault?: RequestFault | undefined
  /** Copies of the server's state around it. They are absent for a GET. */
  readonly before: unknown
  after?: unknown
  status?: number
}

export interface Delivery {
  readonly tab: Tab
  readonly waiting: WaitingCall
  readonly ok: boolean
  /** Whether its function took a portal's page for the server's reply. */
  readonly isMistaken?: boolean | undefined
}

/** Its lists are oldest first, and their reader empties them. */
export interface Traffic {
  readonly exchanges: Exchange[]
  readonly deliveries: Delivery[]
}
