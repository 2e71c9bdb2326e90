// What mounted components need and have sent, as plain data in the program's state.
import type { Need } from '../../part'

/** An entry that a component reads. With `pages`, it is the first of that many pages. */
export interface Wanted {
  readonly name: string
  readonly input: unknown
  readonly pages?: number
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

/** A need for an entry or for a list in pages, as a resource makes it. */
export interface EntryNeed extends Need<unknown, unknown> {
  readonly name: string
  readonly id: string
  readonly input: unknown
  readonly list?: { readonly count: number; readonly next: unknown }
}

export const keyOf = ({ id, list }: EntryNeed): string => (list ? `${id} ${list.count}` : id)
