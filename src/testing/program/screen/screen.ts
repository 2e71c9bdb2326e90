import { printValue } from '../../../history/print-value'
import {
  closest,
  type Control,
  controlsOf,
  formOf,
  isEnabled,
  isSubmit,
  optionsOf,
  typeOf,
} from './controls'
import { fire, type Typed } from './events'
import { filesNamed } from './files'
import { type Drawing, readView, type Tag } from './read-view'
import { tagsWithin } from './shown'

/** Names a control as a story does. Only one to click has its `role`. */
export interface Address {
  readonly kind: Control['kind']
  readonly role?: string
  readonly name: string
  readonly index: number
}

/** The page as a person meets it. */
export interface Screen {
  readonly drawing: () => Drawing
  readonly controls: () => readonly Control[]
  readonly find: (address: Address) => Control | undefined
  /** Says that there is no such control, and lists those that there are. */
  readonly explain: (address: Address) => string
  readonly click: (control: Control) => void
  readonly type: (control: Control, text: string) => void
  readonly press: (control: Control, key: string) => void
  readonly submit: (control: Control) => void
}

interface Surroundings {
  /** The view is drawn again when this is no longer the same. */
  readonly state: () => unknown
  readonly view: () => unknown
  readonly follow: (href: string) => void
  /** What a browser does with a form whose submit is not prevented. */
  readonly reload: () => void
}

export function createScreen({ state, view, follow, reload }: Surroundings): Screen {
  const typed: Typed = new Map()
  let drawn: { state: unknown; drawing: Drawing; controls?: Control[] } | undefined

  const drawing = (): Drawing => {
    if (!drawn || drawn.state !== state()) drawn = { state: state(), drawing: readView(view()) }
    return drawn.drawing
  }
  const controls = (): Control[] => {
    const now = drawing()
    return (drawn!.controls ??= controlsOf(now))
  }
  const ofKind = ({ kind, role }: Address): Control[] =>
    controls().filter(
      (control) => control.kind === kind && (kind !== 'click' || control.role === role),
    )
  const find: Screen['find'] = (address) =>
    ofKind(address).find(({ name, index }) => name === address.name && index === address.index)

  /** Fires events in turn. The page is drawn between them, as in a browser. */
  const fireEach = (control: Control, types: readonly string[], target: object): void => {
    for (const type of types) {
      const now = closest(control.tag, ({ attrs }) => attrs[`on${type}`]) && find(control)
      if (now) fire(now.tag, type, typed, { target })
    }
  }

  const submitForm = (form: Tag): void => {
    const isEmpty = (tag: Tag): boolean =>
      !!tag.attrs.required &&
      isEnabled(tag) &&
      (typeOf(tag) === 'checkbox'
        ? !tag.attrs.checked
        : (tag.attrs.value ?? typed.get(tag.attrs.name) ?? '') === '' && typeOf(tag) !== 'radio')
    if (!form.attrs.novalidate && tagsWithin(form).some(isEmpty)) return
    if (fire(form, 'submit', typed) && form.attrs.method !== 'dialog') reload()
  }

  const click: Screen['click'] = (control) => {
    const { tag } = control
    const type = typeOf(tag)
    const isChoice = type === 'checkbox' || type === 'radio'
    const target = isChoice ? { checked: type === 'radio' || !tag.attrs.checked } : {}
    if (!fire(tag, 'click', typed, { target })) return
    const form = formOf(tag)
    if (isChoice) {
      if (type === 'checkbox' || !tag.attrs.checked) fireEach(control, ['input', 'change'], target)
    } else if (form && isSubmit(tag)) submitForm(form)
    else if (form && type === 'reset') {
      if (fire(form, 'reset', typed)) typed.clear()
    } else {
      const {
        href,
        target: frame,
        download,
      } = closest(tag, ({ name }) => name === 'a')?.attrs ?? {}
      if (href != null && !frame && !download) follow(`${href}`)
    }
  }

  const submit: Screen['submit'] = ({ tag }) => {
    const button = tagsWithin(tag).find(isSubmit)
    if (!button) return submitForm(tag)
    const control = controls().find((other) => other.tag === button)
    if (control) click(control)
  }

  return {
    drawing,
    controls,
    find,
    explain(address) {
      const what = address.kind === 'click' ? address.role : address.kind
      const names = [...new Set(ofKind(address).map(({ name }) => printValue(name)))]
      const at = address.index ? ` at index ${address.index}` : ''
      const namesake = controls().find(
        (control) => control.name === address.name && !ofKind(address).includes(control),
      )
      const hint = namesake && !at ? ` A ${namesake.role} has that name.` : ''
      return `Expected an enabled ${what} named ${printValue(address.name)}${at}. The page has: ${names.join(', ') || 'none'}.${hint}`
    },
    click,
    submit,
    type(control, text) {
      const value = optionsOf(control.tag).find((option) => option.text === text)?.value ?? text
      typed.set(control.tag.attrs.name, value)
      const files = typeOf(control.tag) === 'file' ? filesNamed(text) : null
      fireEach(control, ['input', 'change', 'blur'], { value, files, selectedOptions: [{ value }] })
    },
    press({ tag }, key) {
      const goesOn = fire(tag, 'keydown', typed, { key })
      fire(tag, 'keyup', typed, { key })
      const form = goesOn && key === 'Enter' && tag.name === 'input' && formOf(tag)
      if (form) submit({ tag: form } as Control)
    },
  }
}
