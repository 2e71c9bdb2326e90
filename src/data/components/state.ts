// What mounted components need and have sent, as plain data in the program's state.
import type { Need } from '../../part'
import type { Step as DataStep } from '../state/cache'

/** An entry that a component reads. */
export interface Wanted {
  readonly name: string
  readonly input: unknown
}

/** A write that a component has sent. It has an `outcome` once it has ended. */
export interface Sent {
  readonly ticket: number
  readonly outcome?: { readonly ok: boolean; readonly value: unknown }
}

/** The state of `serveComponents`. It is plain data, but its shape is not part of the API. */
export interface ComponentsState {
  readonly needs: readonly Wanted[]
  readonly writes: readonly Sent[]
}

export type Step =
  | {
      readonly type: 'needed'
      readonly gained: readonly Wanted[]
      readonly lost: readonly Wanted[]
    }
  | {
      readonly type: 'sent'
      readonly ticket: number
      readonly name: string
      readonly input: unknown
    }
  | ({ readonly type: 'ended' } & Required<Sent>)
  | { readonly type: 'released'; readonly tickets: readonly number[] }
  | { readonly type: 'cleared' }

/** The actions of `serveComponents`. The hooks dispatch them. */
export interface ComponentsAction {
  readonly type: 'components'
  readonly action: Step
}

export const componentsAction = (action: Step): ComponentsAction => ({ type: 'components', action })

/** A need for an entry or for a paged list. */
export interface EntryNeed extends Need<unknown, unknown> {
  readonly name: string
  readonly id: string
  readonly input: unknown
  /** For a paged list: makes the functions that a component gets with its reading. */
  readonly controls?: (send: (step: DataStep) => void) => object
}
