import type { Store } from '../../src/program/program'
import { creatorsOf, type DebuggerOptions, hidesActions, type OwnOptions } from './debugger-options'
import {
  connectMonitor,
  type Dispatched,
  findExtension,
  type Monitor,
  type MonitorCommand,
} from './extension'
import {
  addressAt,
  move,
  recompute,
  restart,
  show,
  shownPosition,
  shownState,
  stateAt,
  type Step,
  sweep,
} from '../../src/history/history'
import { readHistory, readRecording } from '../../src/history/history-file'
import { readActions } from '../../src/history/monitor-file'
import { createMonitorList, type MonitorList } from './monitor-list'
import { parseLiteral } from './parse-literal'
import { messageOf } from '../../src/history/print-value'
import {
  checkMaxAge,
  checkSecrets,
  type ProgramTransform,
  type Recorder,
  runRecorded,
} from '../recorder'
import { wired } from '../wired'
import { withCode } from '../../src/history/recording'
import { importHistory, NOTHING_SAVED } from '../import-history'

/** How many steps are kept when filters hide some, so that hidden ticks do not empty the list. */
const FILTERED_LIMIT = 10_000

/** What Reset returns to. */
interface Initial {
  readonly state: unknown
  readonly address: string | undefined
}

type Import = Extract<MonitorCommand, { type: 'IMPORT_STATE' }>

function obey(
  command: Exclude<MonitorCommand, Import>,
  { history, update }: Recorder,
  list: MonitorList,
  initial: Initial,
): void {
  const jump = (index: number): void => {
    if (index >= list.lastIndex()) show(history, history.steps.length)
    else if (index >= 0) show(history, list.positionAt(index))
  }
  const skip = (steps: Step[], skipped: (step: Step) => boolean): void => {
    for (const step of steps) step.skipped = !!step.cause && skipped(step)
    if (steps.length) recompute(history, update, history.steps.indexOf(steps[0]))
  }
  const withId = (wanted: number): Step[] => list.stepsWhere((id) => id === wanted)
  const restartAt = (position: number, state = stateAt(history, position)): void =>
    restart(history, state, [], { address: addressAt(history, position) })

  switch (command.type) {
    case 'JUMP_TO_STATE':
      return jump(command.index)
    case 'JUMP_TO_ACTION':
      return jump(list.indexOf(command.actionId))
    case 'TOGGLE_ACTION':
      return skip(withId(command.id), ({ skipped }) => !skipped)
    case 'SET_ACTIONS_ACTIVE': {
      const steps = list.stepsWhere((id) => id >= command.start && id < command.end)
      return skip(steps, () => !command.active)
    }
    case 'REORDER_ACTION': {
      const [step] = withId(command.actionId)
      // Nothing goes before the start, and an id that is not in the list means its end.
      const [before] = command.beforeActionId ? withId(command.beforeActionId) : history.steps
      return step && move(history, update, step, before)
    }
    case 'SWEEP':
      return sweep(history)
    case 'COMMIT':
      return restartAt(shownPosition(history), shownState(history))
    case 'ROLLBACK':
      return restartAt(list.positionAt(0))
    case 'RESET':
      return restart(history, initial.state, [], initial)
    case 'PAUSE_RECORDING':
      history.paused = command.status
      return
    case 'LOCK_CHANGES':
      history.locked = command.status
      return
  }
}

/** Imports what the monitor sent, and gives what the user must know of it, if anything. */
function importState(
  { nextLiftedState: json, preloadedState }: Import,
  recorder: Recorder,
  initial: unknown,
): string {
  const recording = Array.isArray(json) ? readActions(json, preloadedState) : readRecording(json)
  const { masked, unanswered, hasEffects } = importHistory(recorder, recording, initial)
  return [masked, unanswered, hasEffects && NOTHING_SAVED].filter(Boolean).join(' ')
}

function readDispatched(dispatched: Dispatched, options: DebuggerOptions): unknown {
  if (typeof dispatched === 'string') return parseLiteral(dispatched)
  const [, create] = creatorsOf(options)[dispatched.selected]
  const args = Array.from(dispatched.args, (text) => (text ? parseLiteral(text) : undefined))
  return create(...(args.concat(parseLiteral(dispatched.rest || '[]')) as never[]))
}

function bridge(
  monitor: Monitor,
  recorder: Recorder,
  store: Store<unknown, unknown>,
  options: DebuggerOptions & { readonly maxAge: number },
): () => void {
  const { history } = recorder
  if (options.shouldRecordChanges === false) history.paused = true
  if (options.shouldStartLocked) history.locked = true

  const initial = { state: store.initialState, address: addressAt(history, Infinity) }
  const list = createMonitorList(recorder, monitor, options)
  // The monitor moves its own cursor, so a drag of its slider need not send the history back.
  let jumping = false
  const watcher = (edited: boolean): void => {
    if (!edited) list.extend()
    else if (!jumping) list.replace()
  }
  list.replace()
  recorder.watchers.add(watcher)

  monitor.subscribe((message) => {
    try {
      // A monitor that opens after the page has loaded knows nothing of what was sent before.
      if (message.type === 'START') {
        monitor.introduce()
        list.replace()
      }
      // Nothing else would bring the page back, and what its view sends would be stopped.
      if (message.type === 'STOP' && history.past) recorder.edit(() => show(history, Infinity))
      if (message.type === 'ACTION') store.dispatch(readDispatched(message.payload, options))
      if (message.type === 'EXPORT') monitor.download(recorder.write())
      if (message.type === 'DISPATCH') {
        const command = message.payload
        jumping = command.type.startsWith('JUMP_')
        const carryOut = (): undefined => {
          if (command.type !== 'IMPORT_STATE')
            return void recorder.edit(() => obey(command, recorder, list, initial))
          const notice = importState(command, recorder, initial.state)
          // An error is the only message that the monitor shows.
          if (notice) monitor.error(`The history was imported. ${notice}`)
        }
        withCode(carryOut)?.catch((error: unknown) => monitor.error(messageOf(error)))
      }
    } catch (error) {
      monitor.error(messageOf(error))
    } finally {
      jumping = false
    }
  })

  return () => {
    recorder.watchers.delete(watcher)
    monitor.unsubscribe()
  }
}

/**
 * Connects a program to the Redux DevTools extension, as an instance of its own. Without the
 * extension, or on a server, the program runs untouched.
 *
 * @example
 * createElmishRootComponent({ init, update, view, transformProgram: insertDebugger({ name: 'Cart' }) })
 */
export function insertDebugger(options: DebuggerOptions & OwnOptions = {}): ProgramTransform {
  const { maxAge = 50 } = options
  checkMaxAge(maxAge)
  checkSecrets(options.secrets)
  const {
    actionsDenylist = options.actionsBlacklist,
    actionsAllowlist = options.actionsWhitelist,
  } = options
  const settings = { ...options, maxAge, actionsDenylist, actionsAllowlist }
  const limit = Math.max(maxAge - 1, hidesActions(settings) ? FILTERED_LIMIT : 0)

  return (run) => (config) => {
    const extension = findExtension()
    if (!extension) return run(config)
    return runRecorded(
      run,
      wired(config, 'debugger'),
      limit,
      (recorder, store) =>
        bridge(connectMonitor(extension, settings, readHistory), recorder, store, settings),
      options.secrets,
    )
  }
}
