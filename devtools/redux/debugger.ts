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
  move,
  recompute,
  restart,
  show,
  shownState,
  stateAt,
  type Step,
  sweep,
} from '../../src/history/history'
import { readHistory, readRecording, writeHistory } from '../../src/history/history-file'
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
import { performChecked, withCode } from '../../src/history/recording'

/** How many steps are kept when filters hide some, so that hidden ticks do not empty the list. */
const FILTERED_LIMIT = 10_000

function obey(
  command: MonitorCommand,
  { history, update }: Recorder,
  list: MonitorList,
  initial: unknown,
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
      return restart(history, shownState(history))
    case 'ROLLBACK':
      return restart(history, stateAt(history, list.positionAt(0)))
    case 'RESET':
      return restart(history, initial)
    case 'PAUSE_RECORDING':
      history.paused = command.status
      return
    case 'LOCK_CHANGES':
      history.locked = command.status
      return
    case 'IMPORT_STATE': {
      const { nextLiftedState: json, preloadedState } = command
      const recording = Array.isArray(json)
        ? readActions(json, preloadedState)
        : readRecording(json)
      const { start, steps } = performChecked(recording, update, initial)
      return restart(history, start, steps)
    }
  }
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

  const list = createMonitorList(history, monitor, options)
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
      if (message.type === 'ACTION') store.dispatch(readDispatched(message.payload, options))
      if (message.type === 'EXPORT') monitor.download(writeHistory(history))
      if (message.type === 'DISPATCH') {
        jumping = message.payload.type.startsWith('JUMP_')
        const edit = (): undefined =>
          void recorder.edit(() => obey(message.payload, recorder, list, store.initialState))
        withCode(edit)?.catch((error: unknown) => monitor.error(messageOf(error)))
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
