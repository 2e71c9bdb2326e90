import { type Children, m } from 'ulmus'
import type { Field, FormView } from 'ulmus/form'
import * as v from 'valibot'
import { viewErrors } from './errors'

export type Status = Omit<FormView<never>, 'field' | 'list'>

export const required = (name: string) =>
  v.pipe(v.string(), v.regex(/\S/, `${name} can't be blank`))

/** The placeholder is the label too. */
export const control = (selector: string, label: string, field: Field<string>, more = {}) =>
  m(
    'fieldset.form-group',
    m(`${selector}.form-control`, {
      ...field.attrs,
      ...more,
      placeholder: label,
      ariaLabel: label,
    }),
  )

/** The list waits for a submit, so that it never moves a button from under a click. */
export const viewFormErrors = ({ errors, submitted }: Status) =>
  submitted &&
  viewErrors(
    errors.map(({ message }) => message),
    errors.map(({ id }) => id),
  )

export const submitButton = (label: string, { submitting }: Status): Children =>
  m('button.btn.btn-primary[type=submit]', { 'aria-disabled': submitting }, label)
