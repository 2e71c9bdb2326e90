// Vue and Svelte write a control's `value` as it is, which suits neither a file input nor, under
// Vue, a multiple select.
import type { FormView } from '../../src/form/bind'
import type { Observer } from '../../src/program/observer'
import { remember } from '../../src/program/parts/remember'

export type ControlAttrs = Readonly<Record<string, unknown>>
type AnyForm = FormView<Record<string, unknown>>

/** Makes the function that passes the attrs of each field of an observed form through `adapt`. */
export function adaptingAttrs(
  adapt: (attrs: ControlAttrs) => ControlAttrs,
): <State>(observer: Observer<unknown, State>) => Observer<unknown, State> {
  const adapted = remember(
    (form: AnyForm | null) =>
      form && {
        ...form,
        field(path: never) {
          const field = form.field(path)
          return { ...field, attrs: adapt(field.attrs) }
        },
      },
  )
  return (observer) => ({
    ...observer,
    select: (state) => adapted(observer.select(state) as AnyForm | null),
  })
}

/** A script can only empty a file input. It throws at any other value. */
export function withoutFileName(attrs: ControlAttrs): ControlAttrs {
  if (attrs.type !== 'file' || !String(attrs.value)) return attrs
  const { value: _, ...rest } = attrs
  return rest
}
