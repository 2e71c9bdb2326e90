import { creatorsOf, type DebuggerOptions } from './debugger-options'
import { messageOf } from '../../src/history/print-value'
import type { Json } from '../../src/history/value-json'

/** What a button of the monitor sends. */
export type MonitorCommand =
  | { readonly type: 'JUMP_TO_STATE'; readonly index: number }
  | { readonly type: 'JUMP_TO_ACTION'; readonly actionId: number }
  | { readonly type: 'TOGGLE_ACTION'; readonly id: number }
  | {
      readonly type: 'SET_ACTIONS_ACTIVE'
      readonly start: number
      readonly end: number
      readonly active: boolean
    }
  | { readonly type: 'REORDER_ACTION'; readonly actionId: number; readonly beforeActionId: number }
  | { readonly type: 'SWEEP' | 'COMMIT' | 'ROLLBACK' | 'RESET' }
  | { readonly type: 'PAUSE_RECORDING' | 'LOCK_CHANGES'; readonly status: boolean }
  | {
      readonly type: 'IMPORT_STATE'
      readonly nextLiftedState: Json
      readonly preloadedState?: Json
    }

/** The dispatcher sends its text, or the chosen action creator with the text of each argument. */
export type Dispatched =
  | string
  | { readonly selected: number; readonly args: readonly (string | null)[]; readonly rest: string }

export type MonitorMessage =
  | { readonly type: 'DISPATCH'; readonly payload: MonitorCommand }
  | { readonly type: 'ACTION'; readonly payload: Dispatched }
  | { readonly type: 'EXPORT' | 'START' | 'STOP' }

interface Connection {
  /** With a lifted state, replaces the monitor's history. Unlike `send`, it works while paused. */
  readonly init: (state: Json, liftedState: object) => void
  readonly send: (action: object, state: Json) => void
  readonly subscribe: (listener: (message: MonitorMessage) => void) => unknown
  readonly unsubscribe: () => void
  readonly error: (message: string) => void
}

interface Extension {
  readonly connect: (config: object) => Connection
}

/** One instance in the monitor. */
export interface Monitor extends Connection {
  /** Tells the monitor the instance's name, features and action creators. A history must follow. */
  readonly introduce: () => void
  /** Makes the monitor download a file that holds the text. */
  readonly download: (text: string) => void
}

export const findExtension = (): Extension | undefined =>
  typeof window === 'undefined'
    ? undefined
    : (window as { __REDUX_DEVTOOLS_EXTENSION__?: Extension }).__REDUX_DEVTOOLS_EXTENSION__

function featuresOf(options: DebuggerOptions): object {
  const all = { pause: true, lock: true, persist: true, jump: true, skip: true, reorder: true }
  const features = options.features ?? { ...all, dispatch: true, export: true, import: true }
  return {
    ...features,
    // "custom" leaves the work to the page. Otherwise the monitor uses its own copy of the history.
    import: features.import && 'custom',
    export: features.export && 'custom',
  }
}

const importGuards = /* @__PURE__ */ new Map<string, (event: MessageEvent) => void>()

/** The page script parses an imported file before any subscriber hears of it, and throws on a cut one. */
function guardImport(event: MessageEvent): void {
  const { source, type, id } = (event.data ?? {}) as Record<string, unknown>
  if (event.source === window && source === '@devtools-extension' && type === 'IMPORT') {
    importGuards.get(String(id))?.(event)
  }
}

/**
 * Connects one instance. Three things are beyond `connect`, and use the messages that pass between
 * the extension's page script and its content script: Lock, a custom export, and a broken import.
 */
export function connectMonitor(
  extension: Extension,
  options: DebuggerOptions & { readonly maxAge: number },
  /** Throws if the text of an imported file cannot be read. */
  checkImport: (text: string) => void,
): Monitor {
  const features = featuresOf(options)
  // `connect` fills in the id and the name.
  const config: { instanceId?: number; name?: string } & Record<string, unknown> = {
    name: options.name,
    maxAge: options.maxAge,
    features,
    // A filter that matches nothing overrides the one in the extension's settings, under which
    // `send` would drop actions unannounced and the ids on the two sides would part.
    actionsDenylist: '(?!)',
  }
  // Ahead of the listener that the first `connect` adds.
  window.addEventListener?.('message', guardImport)
  const connection = extension.connect(config)
  const { instanceId, name } = config
  const post = (message: object): void =>
    window.postMessage?.({ ...message, instanceId, source: '@devtools-page' }, '*')

  // The monitor disables Lock unless an instance's first message is a whole history, as Redux's is.
  // `send(null, …)` would be one, but cannot carry the features.
  const actionCreators = creatorsOf(options).map(([name, { length }]) => ({
    name,
    args: Array.from({ length }, (_, index) => `argument ${index + 1}`),
  }))
  const introduce = (): void =>
    post({
      type: 'STATE',
      libConfig: { name, features, actionCreators: JSON.stringify(actionCreators) },
      // The monitor's slider throws on a history without a first state.
      payload: {
        stagedActionIds: [0],
        skippedActionIds: [],
        currentStateIndex: 0,
        nextActionId: 1,
      },
      actionsById: '{"0":{"action":{"type":"@@INIT"},"timestamp":0}}',
      computedStates: '[{"state":null}]',
    })
  introduce()

  importGuards.set(String(instanceId), (event) => {
    try {
      checkImport(String(event.data.state))
    } catch (error) {
      event.stopImmediatePropagation()
      connection.error(messageOf(error))
    }
  })

  return {
    ...connection,
    introduce,
    download: (text) => post({ type: 'EXPORT', payload: text }),
    unsubscribe() {
      importGuards.delete(String(instanceId))
      connection.unsubscribe()
    },
  }
}
