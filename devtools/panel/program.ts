import type { Call, Effect } from '../../src/program/effect'
import type { Next, Program } from '../../src/program/program'
import { Sub } from '../../src/program/subscription'
import { messageOf } from '../../src/history/print-value'
import type { Layout } from './layout'

export interface PanelState {
  readonly open: boolean
  readonly layout: Layout
  /** The words that a listed step must have. One that starts with a minus it must not have. */
  readonly filter: string
  /** Whether the program's tables are shown in place of the step. */
  readonly showsTables: boolean
  /** Stands for the history, which is too long to copy here at each change. */
  readonly revision: number
  /** How far the list of actions is scrolled, in pixels. */
  readonly scrollTop: number
  /** How many times the user has chosen a step. The list scrolls to each choice. */
  readonly choices: number
  /** By path: how many members the user has asked a branch of the state to show. 0 is folded. */
  readonly branches: Readonly<Record<string, number>>
  readonly notice: { readonly text: string; readonly failed: boolean } | null
}

export type PanelAction =
  | { readonly type: 'toggled' | 'displaced' | 'historyChanged' | 'travelled' | 'exportAsked' }
  | { readonly type: 'laidOut' | 'loaded'; readonly to: Partial<Layout> }
  | { readonly type: 'filtered'; readonly filter: string }
  | { readonly type: 'switched'; readonly showsTables: boolean }
  | { readonly type: 'scrolled'; readonly scrollTop: number }
  | { readonly type: 'chose'; readonly position: number }
  | { readonly type: 'resized'; readonly path: string; readonly members: number }
  | { readonly type: 'fileChosen'; readonly file: File }
  | { readonly type: 'notified'; readonly text: string; readonly failed: boolean }

/** What the panel does to the program it watches. The files give a sentence for the user. */
export interface PanelPorts {
  readonly watch: (changed: () => void) => () => void
  /** Closes the other panels, and calls `displaced` when another opens. */
  readonly takeWindow: (displaced: () => void) => () => void
  readonly loadLayout: () => Layout
  readonly saveLayout: (layout: Layout) => void
  readonly saveOpen: (isOpen: boolean) => void
  readonly travel: (position: number) => void
  readonly exportFile: () => Promise<string>
  readonly importFile: (file: File) => Promise<string>
}

/** How often the ages in a table are drawn again, in milliseconds. */
const AGE_INTERVAL = 1000

const doing = (
  run: Call['run'],
  input?: unknown,
  done?: Call<PanelAction>['done'],
): Effect<PanelAction> => [{ type: 'func', run, input, done }]

const withNotice = (run: Call['run'], input?: unknown): Effect<PanelAction> => [
  {
    type: 'promise',
    run,
    input,
    done: (text: string) => ({ type: 'notified', text, failed: false }),
    failed: (error) => ({ type: 'notified', text: messageOf(error), failed: true }),
  },
]

export const panelProgram = (
  ports: PanelPorts,
  open: boolean,
): Program<PanelState, PanelAction> => ({
  init: () => [
    {
      open,
      layout: ports.loadLayout(),
      filter: '',
      showsTables: false,
      revision: 0,
      scrollTop: 0,
      choices: 0,
      branches: {},
      notice: null,
    },
    [],
  ],

  update(state, action): Next<PanelState, PanelAction> {
    switch (action.type) {
      case 'toggled':
      case 'displaced': {
        const open = action.type === 'toggled' && !state.open
        // Another panel may have changed the layout meanwhile.
        const load = doing(ports.loadLayout, undefined, (to: Layout) => ({ type: 'loaded', to }))
        return [
          { ...state, open, scrollTop: 0, notice: null },
          [...doing(ports.saveOpen, open), ...load],
        ]
      }
      case 'loaded':
      case 'laidOut': {
        const layout = { ...state.layout, ...action.to }
        return [
          { ...state, layout },
          action.type === 'loaded' ? [] : doing(ports.saveLayout, layout),
        ]
      }
      case 'filtered':
        return [{ ...state, filter: action.filter, choices: state.choices + 1 }, []]
      case 'switched':
        return [{ ...state, showsTables: action.showsTables }, []]
      case 'historyChanged':
        return [{ ...state, revision: state.revision + 1 }, []]
      case 'scrolled':
        return [{ ...state, scrollTop: action.scrollTop }, []]
      case 'chose':
        return [state, doing(ports.travel, action.position, () => ({ type: 'travelled' }))]
      case 'travelled':
        return [{ ...state, choices: state.choices + 1, notice: null }, []]
      case 'resized':
        return [{ ...state, branches: { ...state.branches, [action.path]: action.members } }, []]
      case 'exportAsked':
        return [state, withNotice(ports.exportFile)]
      case 'fileChosen':
        return [state, withNotice(ports.importFile, action.file)]
      case 'notified':
        return [{ ...state, notice: { text: action.text, failed: action.failed } }, []]
    }
  },

  subscriptions: ({ open, showsTables }) => [
    Sub.from<PanelAction>({
      key: 'history',
      start: (dispatch) => ports.watch(() => dispatch({ type: 'historyChanged' })),
    }),
    open &&
      Sub.from<PanelAction>({
        key: 'window',
        start: (dispatch) => ports.takeWindow(() => dispatch({ type: 'displaced' })),
      }),
    open && showsTables && Sub.every(AGE_INTERVAL, (): PanelAction => ({ type: 'historyChanged' })),
  ],
})
