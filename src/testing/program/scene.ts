import { createDevice, type Device, type Visitor } from './browser/device'
import { createServer, type Server } from './server/model-server'
import type { Traffic } from './server/traffic'
import { openTab, type Simulation, type Subject } from './simulation'
import type { LineEvent } from './browser/lines'
import type { Clock, WaitingCall } from './virtual-world'

/** Is told what passes between the tabs and the outside, so that a real browser can do the same. */
export interface Witness {
  readonly opened: (tab: Simulation) => void
  readonly drew: (tab: Simulation, random: number) => void
  readonly sent: (tab: Simulation, call: WaitingCall, request: Request, isLost: boolean) => void
  readonly delivered: (tab: Simulation, call: WaitingCall) => void
  readonly line: (tab: Simulation, event: LineEvent) => void
}

/** Everything in one story: the tabs of every user, their server and their clock. */
export interface Scene {
  readonly subject: Subject
  readonly args: readonly unknown[]
  readonly server: Server | undefined
  readonly clock: Clock
  readonly witness: Witness | undefined
  /** Once it is set, the requests and replies are noted here. */
  traffic?: Traffic
  /** In the order of opening, with the closed ones. */
  readonly tabs: Simulation[]
  /** What the programs have reported during this step. */
  readonly errors: unknown[]
  /** What is to happen when this step has ended. */
  readonly tasks: (() => void)[]
  readonly open: () => Simulation[]
  readonly now: () => number
  /** The tab of this name, or else the first. */
  readonly tab: (name: string | undefined) => Simulation | undefined
  /** A name that no tab has: the stem, with a number. */
  readonly nameFor: (stem: string) => string
  readonly add: (name: string, url: string | undefined, on: Device | Visitor) => void
  readonly advance: (ms: number) => void
  /** Does the work and the tasks that follow, then throws the first error that a program reported. */
  readonly step: (work: () => void) => void
}

const MAX_TIMERS = 1_000_000
const MAX_TASKS = 100_000

/** Starts a story, and returns its first tab. */
export function simulate(
  subject: Subject,
  args: readonly unknown[],
  name = 'app',
  witness?: Witness,
): Simulation {
  const { browser } = subject
  const clock: Clock = { time: 0, epoch: browser?.now ?? 0 }
  const tabs: Simulation[] = []
  const errors: unknown[] = []
  const tasks: Scene['tasks'] = []
  let isStepping = false

  const runTasks = (): void => {
    for (let count = 0; tasks.length; count++) {
      if (count === MAX_TASKS) {
        tasks.length = 0
        throw new Error('The tabs answer each other without end, by storage, locks or channels.')
      }
      tasks.shift()!()
    }
  }

  const scene: Scene = {
    subject,
    args,
    clock,
    witness,
    tabs,
    errors,
    tasks,
    server: subject.server && createServer(subject.server),
    open: () => tabs.filter(({ isClosed }) => !isClosed),
    now: () => clock.epoch + clock.time,
    tab: (name) => (name === undefined ? tabs[0] : tabs.find((tab) => tab.name === name)),
    nameFor(stem) {
      for (let count = 2; ; count++) if (!scene.tab(stem + count)) return stem + count
    },
    add: (name, url, on) =>
      scene.step(() => openTab(scene, name, url, 'jar' in on ? on : createDevice(name, on))),

    advance(ms) {
      const end = clock.time + ms
      const dueIn = ({ world }: Simulation): number => world.timers[0]?.due ?? Infinity
      for (let fired = 0; ; fired++) {
        const next = tabs.reduce((first, tab) => (dueIn(tab) < dueIn(first) ? tab : first))
        if (dueIn(next) > end) break
        if (fired === MAX_TIMERS) {
          throw new Error(
            `advance(${ms}) fired ${MAX_TIMERS} timers. Advance by less, or look for a delay of 0 that always asks for another.`,
          )
        }
        next.perform(next.world.fireNext)
        runTasks()
      }
      clock.time = end
    },

    step(work) {
      if (isStepping) return work()
      isStepping = true
      try {
        work()
        runTasks()
      } finally {
        isStepping = false
      }
      if (errors.length) throw errors.splice(0)[0]
    },
  }
  scene.add(name, browser?.url, subject.resumes?.device ?? browser ?? {})
  return tabs[0]
}
