export type { Field, FormView, List } from './bind'
export { createForm, type Form } from './form'
export type { Changes } from './merge'
export type { FormAction, FormErrors, FormState } from './state'
