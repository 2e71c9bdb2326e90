import type { ProgramConfig, Store, Travelling } from '../../src/program/program'
import { isPlain } from '../../src/program/same-value'
import type { ProgramTransform } from '../recorder'
import { wired } from '../wired'

/** The part of Vite's `import.meta.hot` that `hot` uses. */
interface HotContext {
  readonly data: Record<string, unknown>
  readonly on: (event: 'vite:beforeUpdate' | 'vite:afterUpdate', listener: () => void) => void
}

interface Instance {
  readonly getState: () => unknown
  /** The fields of the state that `init` gave. */
  readonly shape: string
}

/** What outlives a module. Each version of the module has a context of its own. */
interface Slot {
  context?: HotContext
  running: Set<Instance>
  /** What was running when the last update came, in the order it started. */
  leaving: Instance[]
  /** The part of it that this version has yet to take over. */
  inherited: Instance[]
  /** Whether Vite is running the modules of an update. */
  updating?: boolean
}

const shapeOf = (state: unknown): string =>
  isPlain(state) && !Array.isArray(state) ? Object.keys(state).sort().join() : typeof state

function slotOf(context: HotContext, key: string): Slot {
  const slot = (context.data[`ulmus:${key}`] ??= {
    running: new Set(),
    leaving: [],
    inherited: [],
  }) as Slot
  if (slot.context !== context) {
    Object.assign(slot, { context, running: new Set(), leaving: [], inherited: slot.leaving })
    slot.updating = false
    // Not `dispose`: a module has only one such callback, and it is the app's.
    context.on('vite:beforeUpdate', () => {
      // A version that failed before it started its programs passes on what it inherited.
      slot.leaving = [...slot.running, ...slot.inherited]
      slot.updating = true
    })
    context.on('vite:afterUpdate', () => void (slot.updating = false))
  }
  return slot
}

/**
 * Keeps a program's state when Vite reloads its module. The effects of `init` are not run again,
 * unless `init` now gives a state with other fields: then the program starts afresh. Two programs in
 * one module each need a `key`. In a build, where there is no context, the program runs untouched.
 *
 * @example
 * mount(root, createElmishRootComponent({ init, update, view, transformProgram: hot(import.meta.hot) }))
 * import.meta.hot?.accept()
 */
export function hot(context: HotContext | undefined, key = ''): ProgramTransform {
  if (!context?.data) return (run) => run

  return <State, Action>(run: (config: ProgramConfig<State, Action>) => Store<State, Action>) =>
    (config: ProgramConfig<State, Action>) => {
      const slot = slotOf(context, key)
      const { running } = slot
      const previous = slot.inherited.shift()
      let shape = ''
      const store = run({
        ...wired(config, 'hot'),
        init() {
          const first = config.init()
          shape = shapeOf(first?.[0])
          return previous?.shape === shape ? [previous.getState() as State, []] : first
        },
      })
      // A tool further in may be showing the past, and it is the present that goes on.
      const getState = (store as Travelling<State, Action>).getPresent ?? store.getState
      const instance = { getState, shape }
      running.add(instance)
      return {
        ...store,
        stop() {
          running.delete(instance)
          // An update to the module that mounts the program restarts it, with no new version of this one.
          if (slot.updating) {
            slot.inherited = slot.leaving.filter(
              (other) => other === instance || slot.inherited.includes(other),
            )
          }
          store.stop()
        },
      }
    }
}
