// Finds the forms of `ulmus/form` in a view as it is rendered, with their controls.
import type { Field, FormAction, FormState, FormView } from '../../form/index'
import type { Dispatch } from '../../program/effect'
import type { Host } from '../../program/host'
import type { Attributes } from '../../view/vnode/vnode'
import type { Watcher } from '../render-to-string'
import { digestOf, SECRET } from './stamp'

/** What a form's `bind` tells the host. */
interface Bound {
  readonly view: Omit<FormView<unknown>, 'field'> & {
    readonly field: (path: string) => Field<unknown>
  }
  readonly state: FormState<object> & { readonly step?: number }
  readonly dispatch: Dispatch<FormAction<object>>
  readonly options: { readonly sends?: string }
}

export interface Control {
  readonly name: string
  /** As the DOM's `type` has it, such as `textarea` and `select-one`. */
  readonly type: string
  readonly attrs: Attributes
}

export interface DrawnForm extends Bound {
  /** By name, the controls of its fields. A browser posts none that is disabled. */
  readonly controls: Map<string, Control[]>
  readonly buttons: Control[]
  /** Which of the elements that draw this form it is. */
  readonly copy: number
  /** The comment that stands in the HTML where its stamp goes. */
  readonly mark: string
}

export interface Drawn {
  readonly html: string
  readonly forms: readonly DrawnForm[]
}

function typeOf(tag: string, { type, multiple }: Attributes): string {
  if (tag === 'select') return multiple ? 'select-multiple' : 'select-one'
  if (tag === 'textarea') return tag
  return `${type ?? (tag === 'button' ? 'submit' : 'text')}`.toLowerCase()
}

function add(form: DrawnForm, control: Control): void {
  const { name, type, attrs } = control
  if (type === 'submit') return void form.buttons.push(control)
  if (/^(button|reset|image)$/.test(type)) return
  // A library's control may have only the field's name.
  const isField = attrs['data-form'] === form.state.id || form.view.field(name).value !== undefined
  if (isField && !form.controls.get(name)?.push(control)) form.controls.set(name, [control])
}

/** Two forms with one id cannot be told apart in a post, which might reach the wrong record. */
function isDistinct({ state }: DrawnForm, namesakes: readonly DrawnForm[]): boolean {
  if (namesakes.every((other) => other.state === state)) return true
  if (process.env.NODE_ENV !== 'production')
    console.warn(`Ulmus: two forms have the id "${state.id}", so neither takes a post.`)
  return false
}

/** Gives the function that renders a view and finds its forms. `token` must be unknown to users. */
export function formFinder(
  host: Host,
  token: string,
): (render: (watcher: Watcher) => string) => Drawn {
  /** By `onsubmit`, which the form's element has. */
  const bound = new WeakMap<object, Bound>()
  host.bound = (view, state, dispatch, options) => {
    const one = { view, state, dispatch, options } as Bound
    bound.set(one.view.attrs.onsubmit, one)
  }

  return (render) => {
    const forms: DrawnForm[] = []
    const namesakes = new Map<string, DrawnForm[]>()
    const byId = new Map<unknown, DrawnForm>()
    const controls: [Control, around: DrawnForm | undefined][] = []
    let around: DrawnForm | undefined
    let disabling = 0

    const html = render((tag, attrs) => {
      if (tag === 'form') {
        const one = bound.get(attrs.onsubmit as object)
        if (!one) return
        const others = namesakes.get(one.state.id) ?? []
        const copy = others.length
        const mark = `<!--${token} ${forms.length}-->`
        forms.push((around = { ...one, controls: new Map(), buttons: [], copy, mark }))
        namesakes.set(one.state.id, [...others, around])
        if (attrs.id) byId.set(attrs.id, around)
        return () => ((around = undefined), mark)
      }
      if (tag === 'fieldset' && attrs.disabled) return (disabling++, () => (disabling--, ''))
      if (
        attrs.name &&
        !attrs.disabled &&
        !disabling &&
        /^(input|select|textarea|button)$/.test(tag)
      )
        controls.push([{ name: `${attrs.name}`, type: typeOf(tag, attrs), attrs }, around])
    })
    for (const [control, around] of controls) {
      const form = control.attrs.form ? byId.get(control.attrs.form) : around
      if (form) add(form, control)
    }
    return { html, forms: forms.filter((form) => isDistinct(form, namesakes.get(form.state.id)!)) }
  }
}

export const isChoice = ({ type }: Control): boolean => type === 'checkbox' || type === 'radio'

/** A digest of what these controls of one name post if they are left alone. */
export function digestOfDrawn(controls: readonly Control[]): string {
  if (controls.some(({ type }) => type === 'password' || type === 'file')) return SECRET
  return digestOf(
    controls.flatMap((control) => {
      const { attrs } = control
      const { checked = attrs.defaultChecked, value = attrs.defaultValue } = attrs
      if (isChoice(control)) return checked ? [value ?? 'on'] : []
      return [value ?? ''].flat()
    }),
  )
}
