// The types that the providers and hooks of every view layer share.
import type { FormView } from '../../src/form/bind'
import type { KeyedFormsState } from '../../src/form/keyed'
import type { FormState } from '../../src/form/state'
import type { StepsState, StepsView } from '../../src/form/steps'
import type { Need, Needs } from '../../src/program/parts/part'
import type { NoAttrs } from '../root-program'
import type { ProvidedStore } from './connection'

/** What a provider takes: a `store` that is running, or else the `attrs` for its program's `init`. */
export type ProviderOptions<State, Action, Attrs = NoAttrs> =
  | { readonly store: ProvidedStore<State, Action>; readonly attrs?: undefined }
  | ({ readonly store?: ProvidedStore<State, Action> | undefined } & (NoAttrs extends Attrs
      ? { readonly attrs?: Attrs }
      : { readonly attrs: Attrs; readonly store?: undefined }))

/** What `useRead` gives for a need, for a list of them, or for a falsy value in the place of one. */
export type ReadValue<Some> = Needs extends Some
  ? unknown
  : Some extends readonly unknown[]
    ? { readonly [Index in keyof Some]: ReadValue<Some[Index]> }
    : Some extends Need<infer Value>
      ? Some extends { readonly controls: (send: never) => infer Controls }
        ? Value & Controls
        : Value
      : undefined

/** The fields of a state that hold a form. */
export type FormName<State> = {
  [Name in keyof State & string]: [NonNullable<State[Name]>] extends [FormState<unknown>]
    ? Name
    : never
}[keyof State & string]

/** The view of the form in a field, or `null` while a part that comes and goes is away. */
export type FormIn<Field> =
  Field extends FormState<infer Values>
    ? Field extends StepsState<Values>
      ? StepsView<Values>
      : FormView<Values>
    : null

/** The fields of a state that hold `keyedForms`. */
export type KeyedFormName<State> = {
  [Name in keyof State & string]: [State[Name]] extends [KeyedFormsState<unknown>] ? Name : never
}[keyof State & string]

/** The values of the `keyedForms` in a field. */
export type KeyedValues<Field> = Field extends KeyedFormsState<infer Values> ? Values : never
