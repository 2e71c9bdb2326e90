type Props = Record<string, unknown>

/** Zag speaks React, whose focus events bubble and whose `onChange` fires with each keystroke. */
const RENAMED = new Map([
  ['onFocus', 'onfocusin'],
  ['onBlur', 'onfocusout'],
  ['onChange', 'oninput'],
  ['onDoubleClick', 'ondblclick'],
  ['htmlFor', 'for'],
  ['className', 'class'],
  ['children', 'textContent'],
])

/**
 * A machine writes to its inputs itself. As `value`, a default would undo what is being typed, such
 * as half a date.
 */
const CASE_KEPT = /^(default(Value|Checked)|viewBox|preserveAspectRatio)$/

function attrsOf(props: Props, tag: string): Props {
  const attrs: Props = {}
  for (const [prop, value] of Object.entries(props)) {
    if (value === undefined) continue
    const name =
      tag === 'select' && prop === 'defaultValue'
        ? 'value'
        : (RENAMED.get(prop) ?? (CASE_KEPT.test(prop) ? prop : prop.toLowerCase()))
    if (typeof value === 'function' && name.startsWith('on')) {
      // `onChange` and `onInput` share an event. No result is passed on: `false` would cancel it.
      const earlier = attrs[name] as ((event: Event) => void) | undefined
      const handler = (event: Event): void => {
        earlier?.(event)
        value(event)
      }
      // The test kit has no DOM, and passes over a handler with this mark.
      attrs[name] = Object.assign(handler, { needsDom: true })
    } else attrs[name] = typeof value === 'boolean' && name.startsWith('data-') ? `${value}` : value
  }
  return attrs
}

/** What a machine's `connect` takes: for each tag, a function from Zag's props to our attrs. */
export const normalize: object = /* @__PURE__ */ new Proxy(
  {},
  { get: (_, tag: string) => (props: Props) => attrsOf(props, tag) },
)
