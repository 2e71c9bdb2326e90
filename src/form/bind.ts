import type { Dispatch } from '../index'
import { sameValue } from '../part'
import { clearBadInput, type Control, hasFocus, printValue, readControl } from './controls'
import { type Kind, kindOf, type Wanted } from './kinds'
import { differs } from './merge'
import {
  inFirstRow,
  type ListPath,
  ownValue,
  type Path,
  type RowAt,
  type ValueAt,
  valueAt,
} from './path'
import { afterPress, isPressed, watchPresses } from './press'
import {
  type AnyState,
  type Entry,
  entryAt,
  type FormAction,
  isField,
  keysAt,
  type Notes,
  shownAt,
} from './state'
import { chosenIn, wasRewritten } from './silent-edits'

type Handler = (event: Event) => void

// Text, because Mithril writes `true` as an empty attribute, which to ARIA means false.
type Flag = 'true' | 'false'

// Unlike an interface, this fits the index signatures of an element's attrs.
type ControlAttrs = {
  readonly name: string
  readonly 'data-form': string
  readonly 'aria-invalid': Flag
  readonly 'aria-describedby': string | undefined
  readonly oninput: Handler
  readonly onchange: Handler
  readonly onblur: Handler
}

type Shows<Value> = [Value] extends [boolean | null | undefined]
  ? { readonly type: 'checkbox'; readonly checked: boolean }
  : [Value] extends [readonly unknown[]]
    ? { readonly multiple: true; readonly value: readonly string[] }
    : { readonly value: string }

/** One field of a form, for a view. */
export interface Field<Value> {
  readonly value: Value
  /** For its `input`, `textarea` or `select`. A boolean makes a checkbox, a Date a date input, and a list a multiple select. */
  readonly attrs: ControlAttrs & Shows<Value>
  /** For the radio button that gives it this value. In a list, for the checkbox that adds it. */
  readonly option: (
    option: Value extends readonly (infer Member)[] ? Member : Value,
  ) => ControlAttrs & {
    readonly type: 'radio' | 'checkbox'
    readonly value: string
    readonly checked: boolean
  }
  /** The messages to show now, in an element with the id `errorId`. */
  readonly errors: readonly string[]
  readonly errorId: string
  /** It differs from its first value. */
  readonly dirty: boolean
  /** An asynchronous check has yet to answer. */
  readonly checking: boolean
  /** For a control of your own. */
  readonly set: (value: Value) => void
  /**
   * For such a control, or a library's: the attrs by which a failed submit finds it, and by which
   * leaving it shows its errors. They may be on an element around the one that takes the focus.
   */
  readonly widget: Pick<ControlAttrs, 'data-form' | 'aria-invalid' | 'aria-describedby'> & {
    readonly onblur: () => void
  }
}

/** A list in a form, for a view. */
export interface List<Row, At extends string> {
  /** A `key` stays with its row when that moves. A `path` starts the paths of the row's fields. */
  readonly rows: readonly {
    readonly key: number
    readonly path: `${At}.${number}`
    readonly value: Row
  }[]
  readonly add: (row: Row, index?: number) => void
  readonly remove: (index: number) => void
  readonly move: (from: number, to: number) => void
}

/** What a form's `bind` gives a view. */
export interface FormView<Values> {
  /** For the `form` element. */
  readonly attrs: {
    /** Always `post`, so that a submit before the script has run puts no field in a URL. */
    readonly method?: 'post'
    readonly novalidate: true
    readonly 'aria-busy': Flag
    readonly onsubmit: Handler
    readonly onreset: Handler
  }
  readonly field: <At extends Path<Values>>(path: At) => Field<ValueAt<Values, At>>
  readonly list: <At extends ListPath<Values> & string>(path: At) => List<RowAt<Values, At>, At>
  /** Every message that shows now. One that belongs to no field has the path `null`. */
  readonly errors: readonly {
    readonly path: string | null
    readonly message: string
    /** The first of a field's has that field's `errorId`. */
    readonly id: string
  }[]
  /** What a submit or a reset of the `form` element does, for a view that has none. */
  readonly submit: () => void
  readonly reset: () => void
  readonly submitting: boolean
  /** A submit has been tried since the last success or reset. */
  readonly submitted: boolean
}

/**
 * The controls from which a form was submitted, as by Enter, and which have not been edited since.
 * The form may have been cleared, and leaving such a control is then no reason to show an error.
 */
const submittedFrom = /* @__PURE__ */ new WeakSet<object>()

/** Under React, the events of a form in a portal bubble to the form around the portal. */
const isFromInnerForm = ({ target, currentTarget }: Event): boolean =>
  !!target && target !== currentTarget && (currentTarget as Element).localName === 'form'

export function bindForm(
  state: AnyState,
  dispatch: Dispatch<FormAction<object>>,
  wants: (path: string) => Wanted,
  kinds: Notes<Kind> = {},
): unknown {
  watchPresses()
  /** The paths of the controls that this view has drawn. */
  const drawn = new Set<string>()
  /** By path, the options of the radio buttons and checkboxes among them. */
  const options = new Map<string, Map<string, unknown>>()
  const errorIdOf = (path: string, index = 0): string =>
    `${state.id}-${path}-error${index || ''}`.replace(/\s/g, '-')
  const during = state.status === 'sending' && { meanwhile: true as const }
  const send = (path: string, value: unknown, more?: object): void =>
    dispatch({ type: 'changed', values: { [path]: value }, ...more, ...during })

  /** Before the first submit, the schema has checked empty fields that a submit would leave out. */
  const errorsAt = (path: string): readonly string[] => {
    const messages = shownAt(state, path)
    const isJudgedEarly =
      messages.length && path && !state.submitted && !entryAt(state, path)?.isNot
    return isJudgedEarly && wants(path).omits(valueAt(state.values, path)) ? [] : messages
  }

  const kindAt = (path: string): Kind | undefined =>
    ownValue(kinds, inFirstRow(path)) ??
    kindOf(valueAt(state.values, path)) ??
    kindOf(valueAt(state.first, path)) ??
    wants(path).kind

  const take = (path: string, control: Control): void => {
    const old = valueAt(state.values, path)
    const kind = kindAt(control.type === 'select-multiple' ? `${path}.0` : path)
    const { text, value: read, isNot } = readControl(control, kind)
    const before: Entry = entryAt(state, path) ?? { text: printValue(old, kind), value: old }
    // These controls have no text that stands for their value.
    const isChoice = /checkbox|multiple|file/.test(control.type)
    if (isChoice ? sameValue(read, old) : text === before.text && isNot === before.isNot) return
    submittedFrom.delete(control)
    const { empty, emptyText } = wants(path)
    const value = read === '' ? emptyText(valueAt(state.first, path)) : (read ?? empty)
    const needsEntry = isNot || (isChoice ? text : text !== printValue(value, kind))
    const isSecret = control.type === 'password' || Object.hasOwn(state.secrets, path)
    send(path, value, {
      ...(needsEntry && { entries: { [path]: { text, value, ...(isNot && { isNot }) } } }),
      ...(isSecret && { secret: value }),
    })
  }

  /** No event tells that a date is half entered, or that such a date has been erased. */
  const isHalfEntered = (path: string, control: Control): unknown =>
    control.validity?.badInput || entryAt(state, path)?.isNot

  const textAt = (path: string): string =>
    entryAt(state, path)?.text ?? printValue(valueAt(state.values, path), kindAt(path))

  /** Whether a script has changed a control that has the field's attrs. */
  const isRewritten = (control: Control): boolean =>
    control.dataset.form === state.id &&
    !options.has(control.name) &&
    (control.type === 'checkbox'
      ? kindAt(control.name) === 'boolean' &&
        control.checked !== !!valueAt(state.values, control.name)
      : wasRewritten(control, textAt(control.name)))

  /** Whether a control may show what no event has told of: autofill, or the default of a slider. */
  const mayDiffer = (control: Control): unknown => {
    const { type, name, value } = control
    if (/^(text|email|password|tel|url|search)$/.test(type) || isRewritten(control)) return true
    if (control.dataset.form !== state.id || /checkbox|radio|multiple/.test(type)) return false
    const isBlank = (valueAt(state.values, name) ?? '') === ''
    return isHalfEntered(name, control) || (value && (isBlank || type === 'select-one'))
  }

  /** Reads the controls that pass the test, and the radio buttons and checkboxes of options. */
  const takeUnheard = (controls: readonly Control[], test: (control: Control) => unknown): void => {
    const groups = new Map<string, Control[]>()
    for (const control of controls) {
      const { name, type } = control
      if (options.has(name) && /checkbox|radio/.test(type)) {
        if (!groups.get(name)?.push(control)) groups.set(name, [control])
      } else if (test(control)) take(name, control)
    }
    for (const [path, group] of groups) {
      const old = valueAt(state.values, path)
      const chosen = chosenIn(group, options.get(path)!, old)
      if (!sameValue(chosen, old)) send(path, chosen)
    }
  }

  const controlsOf = (form: unknown): Control[] =>
    // A field named "elements" hides the form's own member.
    [
      ...(Reflect.get(Object.getPrototypeOf(form), 'elements', form) ??
        (form as HTMLFormElement).elements),
    ].filter(({ name }) => drawn.has(name))

  const field = (path: string): unknown => {
    const value = valueAt(state.values, path)
    const errors = errorsAt(path)
    const errorId = errorIdOf(path)
    const widget: Field<unknown>['widget'] = {
      'data-form': state.id,
      'aria-invalid': `${errors.length > 0}`,
      'aria-describedby': errors.length ? errorId : undefined,
      onblur: () => void afterPress(() => dispatch({ type: 'blurred', path })),
    }
    const control = (edit: Handler): ControlAttrs => ({
      name: path,
      ...widget,
      oninput: edit,
      // Some password managers fire only this.
      onchange: edit,
      onblur(event) {
        const left = event.currentTarget as Control
        // The next redraw would undo what a script has set. But a redraw also causes a blur, when
        // it removes the control, and then the others are only half drawn.
        if (left.form && (isPressed() || (event as FocusEvent).relatedTarget))
          takeUnheard(controlsOf(left.form), isRewritten)
        if (submittedFrom.delete(left) && !state.submitted) return
        afterPress(() => {
          if (isHalfEntered(path, left)) take(path, left)
          dispatch({ type: 'blurred', path })
        })
      },
    })
    const members = Array.isArray(value) ? (value as readonly unknown[]) : undefined
    const kind = kindAt(path)
    const entry = entryAt(state, path)
    const text = textAt(path)
    drawn.add(path)
    return {
      value,
      errors,
      errorId,
      widget,
      dirty: !!entry?.isNot || differs(value, valueAt(state.first, path)),
      checking: !!ownValue(state.checking, path),
      set: (next: unknown) => send(path, next),
      attrs: {
        ...control((event) => take(path, event.currentTarget as Control)),
        ...(kind === 'boolean'
          ? { type: 'checkbox', checked: !!value }
          : kind === 'date' || kind === 'datetime'
            ? { type: kind === 'date' ? kind : 'datetime-local', value: text }
            : members
              ? { multiple: true, value: entry?.text ?? value }
              : { value: text }),
        // A view layer must know that it cannot write this value into the control.
        ...((members?.[0] ?? value) instanceof Blob && { type: 'file' }),
      },
      option(option: unknown) {
        const checked = (members ?? [value]).some((member) => sameValue(member, option))
        const others = members?.filter((member) => !sameValue(member, option))
        const edit: Handler = ({ currentTarget }) => {
          if ((currentTarget as Control).checked === checked) return
          send(path, others ? (checked ? others : [...others, option]) : option)
        }
        options.set(path, (options.get(path) ?? new Map()).set(String(option), option))
        const type = members ? 'checkbox' : 'radio'
        return { ...control(edit), type, value: String(option), checked }
      },
    }
  }

  const list = (path: string): List<unknown, string> => {
    const rows = (valueAt(state.values, path) ?? []) as readonly unknown[]
    const keys = keysAt(state, path)
    const arrange = (how: object): void => dispatch({ type: 'arranged', path, ...how, ...during })
    return {
      rows: rows.map((value, index) => ({ key: keys[index], path: `${path}.${index}`, value })),
      add: (row, insert = Number.MAX_SAFE_INTEGER) => arrange({ insert, row }),
      remove: (remove) => arrange({ remove }),
      move: (remove, insert) => arrange({ remove, insert }),
    }
  }

  const submitting = state.status !== 'editing'
  return {
    field,
    list,
    submit: () => dispatch({ type: 'submitted' }),
    reset: () => dispatch({ type: 'reset' }),
    submitting,
    submitted: state.submitted,
    errors: Object.keys({ ...state.revealed, ...state.refusals }).flatMap((path) =>
      errorsAt(path).map((message, index) => ({
        path: isField(state, path) ? path : null,
        message,
        id: errorIdOf(path, index),
      })),
    ),
    attrs: {
      method: 'post',
      novalidate: true,
      'aria-busy': `${submitting}`,
      onsubmit(event: Event) {
        if (isFromInnerForm(event)) return
        event.preventDefault()
        const controls = controlsOf(event.currentTarget)
        takeUnheard(controls, mayDiffer)
        // React wraps the browser's event.
        const { submitter } = ((event as { nativeEvent?: Event }).nativeEvent ??
          event) as SubmitEvent
        const button = submitter as Control | null
        if (button?.value && isField(state, button.name)) take(button.name, button)
        for (const control of controls.filter(hasFocus)) submittedFrom.add(control)
        dispatch({ type: 'submitted' })
      },
      onreset(event: Event) {
        if (isFromInnerForm(event)) return
        event.preventDefault()
        controlsOf(event.currentTarget).forEach(clearBadInput)
        dispatch({ type: 'reset' })
      },
    },
  }
}
