import type { History } from '../../src/history/history'
import type { Json } from '../../src/history/value-json'
import type { Dispatch } from '../../src/program/effect'
import type { Labeller } from '../step-label'
import type { PanelAction, PanelState } from './program'

/** What every part of the panel's view gets. */
export interface PanelProps {
  readonly name: string
  readonly history: History
  /** The program that the panel watches. */
  readonly program: object
  readonly labelAt: Labeller
  readonly encode: (value: unknown) => Json
  readonly state: PanelState
  readonly dispatch: Dispatch<PanelAction>
}

export const count = (number: number): string => number.toLocaleString('en')
