export type { Field, FormView, List } from './bind'
export { createForm, type Form } from './form'
export { type KeyedForms, keyedForms, type KeyedFormsAction, type KeyedFormsState } from './keyed'
export type { Changes } from './merge'
export { withResets } from './resets'
export type { FormAction, FormErrors, FormState } from './state'
export {
  type FormInSteps,
  inSteps,
  type StepsAction,
  type StepsState,
  type StepsView,
} from './steps'
