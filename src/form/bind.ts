import type { Dispatch } from '../program/effect'
import { sameValue } from '../program/same-value'
import { type Kind, kindOf, parseDay, printDay, type Wanted } from './kinds'
import { type ListPath, own, type Path, type RowAt, type ValueAt, valueAt } from './path'
import { type AnyState, type FormAction, isField, keysAt, shownAt } from './state'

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
  /** An asynchronous check has yet to answer. */
  readonly checking: boolean
  /** For a control of your own. */
  readonly set: (value: Value) => void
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
  readonly submitting: boolean
  /** A submit has been tried since the last success or reset. */
  readonly submitted: boolean
}

type Control = HTMLInputElement & Pick<HTMLSelectElement, 'selectedOptions'>

/** What a control holds, in the type of its field. Text is kept as it was typed. */
function readControl(control: Control, kind: Kind): unknown {
  const { type, value } = control
  if (type === 'checkbox') return control.checked
  if (type === 'select-multiple') return Array.from(control.selectedOptions, ({ value }) => value)
  if (kind === 'date') return parseDay(value)
  if (kind !== 'number') return value
  return value.trim() && !isNaN(+value) ? +value : undefined
}

export function bindForm(
  state: AnyState,
  dispatch: Dispatch<FormAction<object>>,
  wants: (path: string) => Wanted,
): unknown {
  /** The paths of the controls that this view has drawn. */
  const drawn = new Set<string>()
  const errorIdOf = (path: string, index = 0): string =>
    `${state.id}-${path}-error${index || ''}`.replace(/\s/g, '-')
  const send = (path: string, value: unknown, isSecret = false): void =>
    dispatch({ type: 'changed', values: { [path]: value }, ...(isSecret && { secret: value }) })

  const kindAt = (path: string): Kind =>
    kindOf(valueAt(state.values, path)) ?? kindOf(valueAt(state.first, path)) ?? wants(path).kind

  const take = (path: string, control: Control): void => {
    const old = valueAt(state.values, path)
    const kind = old == null && /^(number|range)$/.test(control.type) ? 'number' : kindAt(path)
    const value = readControl(control, kind)
    const isSecret = control.type === 'password' || own(state.secrets, path) !== undefined
    if (old == null ? (value ?? '') !== '' : !sameValue(value, old))
      send(path, value ?? wants(path).empty, isSecret)
  }

  const field = (path: string): unknown => {
    const value = valueAt(state.values, path)
    const errors = shownAt(state, path)
    const errorId = errorIdOf(path)
    const control = (edit: Handler): ControlAttrs => ({
      name: path,
      'data-form': state.id,
      'aria-invalid': `${errors.length > 0}`,
      'aria-describedby': errors.length ? errorId : undefined,
      oninput: edit,
      // Some password managers fire only this.
      onchange: edit,
      onblur: () => dispatch({ type: 'blurred', path }),
    })
    const members = Array.isArray(value) ? (value as readonly unknown[]) : undefined
    const kind = kindAt(path)
    drawn.add(path)
    return {
      value,
      errors,
      errorId,
      checking: !!own(state.checking, path),
      set: (next: unknown) => send(path, next),
      attrs: {
        ...control((event) => take(path, event.currentTarget as Control)),
        ...(kind === 'boolean'
          ? { type: 'checkbox', checked: !!value }
          : kind === 'date'
            ? { type: 'date', value: value ? printDay(value as Date) : '' }
            : members
              ? { multiple: true, value }
              : { value: String(value ?? '') }),
      },
      option(option: unknown) {
        const checked = (members ?? [value]).some((member) => sameValue(member, option))
        const others = members?.filter((member) => !sameValue(member, option))
        const edit: Handler = ({ currentTarget }) => {
          if ((currentTarget as Control).checked === checked) return
          send(path, others ? (checked ? others : [...others, option]) : option)
        }
        const type = members ? 'checkbox' : 'radio'
        return { ...control(edit), type, value: String(option), checked }
      },
    }
  }

  const list = (path: string): List<unknown, string> => {
    const rows = (valueAt(state.values, path) ?? []) as readonly unknown[]
    const keys = keysAt(state, path)
    return {
      rows: rows.map((value, index) => ({ key: keys[index], path: `${path}.${index}`, value })),
      add: (row, insert = Number.MAX_SAFE_INTEGER) =>
        dispatch({ type: 'arranged', path, insert, row }),
      remove: (remove) => dispatch({ type: 'arranged', path, remove }),
      move: (remove, insert) => dispatch({ type: 'arranged', path, remove, insert }),
    }
  }

  const submitting = state.status !== 'editing'
  return {
    field,
    list,
    submitting,
    submitted: state.submitted,
    errors: Object.keys({ ...state.revealed, ...state.refusals }).flatMap((path) =>
      shownAt(state, path).map((message, index) => ({
        path: isField(state, path) ? path : null,
        message,
        id: errorIdOf(path, index),
      })),
    ),
    attrs: {
      novalidate: true,
      'aria-busy': `${submitting}`,
      onsubmit(event: Event) {
        event.preventDefault()
        // Autofill may have written to a field without any event.
        for (const control of (event.currentTarget as Element).querySelectorAll<Control>('input')) {
          const isText = /^(text|email|password|tel|url|search)$/.test(control.type)
          if (isText && drawn.has(control.name)) take(control.name, control)
        }
        dispatch({ type: 'submitted' })
      },
      onreset(event: Event) {
        event.preventDefault()
        dispatch({ type: 'reset' })
      },
    },
  }
}
