type Send<Value> = (value: Value) => void

/** The attrs that `bind` returns, to pass to `m` or to spread among others. */
export type Binding<Attrs, Name extends 'oninput' | 'onchange'> = Readonly<
  Attrs & Record<Name, (event: Event) => void>
>

const inputOf = (event: Event): HTMLInputElement => event.currentTarget as HTMLInputElement
const selectOf = (event: Event): HTMLSelectElement => event.currentTarget as HTMLSelectElement

/**
 * Attrs that tie a control to a value. The callback gets each new value, and dispatches it.
 *
 * @example
 * m('input', bind.text(name, (name) => dispatch({ type: 'named', name })))
 */
export const bind = {
  /** For `textarea`, and any `input` whose value is a string. */
  text: (value: string, send: Send<string>): Binding<{ value: string }, 'oninput'> => ({
    value,
    oninput: (event) => send(inputOf(event).value),
  }),

  /** For `input[type=number]` and `input[type=range]`. `null` is an empty or unfinished field. */
  number: (
    value: number | null,
    send: Send<number | null>,
  ): Binding<{ value: number | '' }, 'oninput'> => ({
    value: value ?? '',
    oninput(event) {
      const text = inputOf(event).value
      send(text === '' ? null : Number(text))
    },
  }),

  /** For an `input`, which it makes a checkbox. */
  checkbox: (
    checked: boolean,
    send: Send<boolean>,
  ): Binding<{ type: 'checkbox'; checked: boolean }, 'onchange'> => ({
    type: 'checkbox',
    checked,
    onchange: (event) => send(inputOf(event).checked),
  }),

  /** For an `input`, which it makes the radio button for `option`. Give the group one `name`. */
  radio: <Value>(
    value: Value,
    option: NoInfer<Value>,
    send: Send<NoInfer<Value>>,
  ): Binding<{ type: 'radio'; value: string; checked: boolean }, 'onchange'> => ({
    type: 'radio',
    value: String(option),
    checked: Object.is(value, option),
    onchange: () => send(option),
  }),

  /** For a `select` whose options have the values of `Value`. */
  select: <Value extends string>(
    value: Value,
    send: Send<Value>,
  ): Binding<{ value: string }, 'onchange'> => ({
    value,
    onchange: (event) => send(selectOf(event).value as Value),
  }),

  /** For a `select`, which it makes a multiple one. */
  multiple: <Value extends string>(
    values: readonly Value[],
    send: Send<Value[]>,
  ): Binding<{ multiple: true; value: readonly string[] }, 'onchange'> => ({
    multiple: true,
    value: values,
    onchange: (event) =>
      send(
        [...selectOf(event).options]
          .filter(({ selected }) => selected)
          .map(({ value }) => value as Value),
      ),
  }),
}
