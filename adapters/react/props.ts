const NAMES = {
  oninput: 'onInput',
  onchange: 'onChange',
  onblur: 'onBlur',
  onsubmit: 'onSubmit',
  onreset: 'onReset',
  onclick: 'onClick',
  novalidate: 'noValidate',
} as const

type Props<Attrs> = {
  readonly [
    Name in keyof Attrs as Name extends keyof typeof NAMES ? (typeof NAMES)[Name] : Name
  ]: Attrs[Name] extends (event: never) => void ? (event: object) => void : Attrs[Name]
}

/** A ref that is new on each render, so that React calls it each time. */
const emptying = () => (input: HTMLInputElement | null) => {
  if (input) input.value = ''
}

/**
 * Spells the attrs of a form, a field or `router.link` as React does.
 *
 * @example
 * <input {...toProps(form.field('email').attrs)} />
 */
export function toProps<Attrs extends object>(attrs: Attrs): Props<Attrs> {
  const pairs = Object.entries(attrs).flatMap(([name, value]: [string, unknown]) => {
    // React's onChange hears every input event already.
    if (name === 'oninput' && 'onchange' in attrs) return []
    // React would write the file's name into a new input, which throws. It can only be emptied.
    if (name === 'value' && (attrs as { type?: unknown }).type === 'file')
      return String(value) ? [] : [['ref', emptying()]]
    const handler = value as (event: unknown) => void
    // A link's handler needs the browser's own event.
    const own = (event: { nativeEvent?: Event }): void => handler(event.nativeEvent ?? event)
    return [[NAMES[name as keyof typeof NAMES] ?? name, name === 'onclick' ? own : value]]
  })
  return Object.fromEntries(pairs)
}
