import type { Call, Effect } from '../../src/program/effect'
import type { Next, Program } from '../../src/program/program'
import { Sub } from '../../src/program/subscription'
import { messageOf } from '../../src/history/print-value'

export interface PanelState {
  readonly open: boolean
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
  | { readonly type: 'toggled' | 'historyChanged' | 'travelled' | 'exportAsked' }
  | { readonly type: 'scrolled'; readonly scrollTop: number }
  | { readonly type: 'chose'; readonly position: number }
  | { readonly type: 'resized'; readonly path: string; readonly members: number }
  | { readonly type: 'fileChosen'; readonly file: File }
  | { readonly type: 'notified'; readonly text: string; readonly failed: boolean }

/** What the panel does to the program it watches. The files give a sentence for the user. */
export interface PanelPorts {
  readonly watch: (changed: () => void) => () => void
  readonly travel: (position: number) => void
  readonly exportFile: () => Promise<string>
  readonly importFile: (file: File) => Promise<string>
}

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
  init: () => [{ open, revision: 0, scrollTop: 0, choices: 0, branches: {}, notice: null }, []],

  update(state, action): Next<PanelState, PanelAction> {
    switch (action.type) {
      case 'toggled':
        return [{ ...state, open: !state.open, scrollTop: 0, notice: null }, []]
      case 'historyChanged':
        return [{ ...state, revision: state.revision + 1 }, []]
      case 'scrolled':
        return [{ ...state, scrollTop: action.scrollTop }, []]
      case 'chose':
        return [
          state,
          [
            {
              type: 'func',
              run: ports.travel,
              input: action.position,
              done: () => ({ type: 'travelled' }),
            },
          ],
        ]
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

  subscriptions: () =>
    Sub.from<PanelAction>({
      key: 'history',
      start: (dispatch) => ports.watch(() => dispatch({ type: 'historyChanged' })),
    }),
})
