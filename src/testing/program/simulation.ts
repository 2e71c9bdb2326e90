import { createDevice } from './browser/device'
import { createServer } from './server/model-server'
import type { Recorder, Simulation, Subject, Tab } from './state'
import { openTab } from './tab'
import type { Clock } from './virtual-world'

const MAX_TIMERS = 1_000_000
const MAX_TASKS = 100_000

/** Starts a story, and returns its first tab. */
export function simulate(
  subject: Subject,
  args: readonly unknown[],
  name = 'app',
  recorder?: Recorder,
): Tab {
  const { browser } = subject
  const clock: Clock = { time: 0, epoch: browser?.now ?? 0 }
  const tabs: Tab[] = []
  const errors: unknown[] = []
  const tasks: Simulation['tasks'] = []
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

  const simulation: Simulation = {
    subject,
    args,
    clock,
    recorder,
    tabs,
    errors,
    tasks,
    server: subject.server && createServer(subject.server),
    disturbedAt: 0,
    open: () => tabs.filter(({ isClosed, isFrozen }) => !isClosed && !isFrozen),
    now: () => clock.epoch + clock.time,
    tab: (name) => (name === undefined ? tabs[0] : tabs.find((tab) => tab.name === name)),
    nameFor(stem) {
      for (let count = 2; ; count++) if (!simulation.tab(stem + count)) return stem + count
    },
    add: (name, url, on) =>
      simulation.step(() =>
        openTab(simulation, name, url, 'jar' in on ? on : createDevice(name, on)),
      ),

    advance(ms) {
      const end = clock.time + ms
      const dueIn = ({ world, isFrozen }: Tab): number =>
        isFrozen ? Infinity : (world.timers[0]?.due ?? Infinity)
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
  simulation.add(name, browser?.url, subject.restored?.device ?? browser ?? {})
  return tabs[0]
}
