import { native, treeOf, windowOf } from '../dom/native'
import { flush } from '../schedule'

type Control = HTMLInputElement & Pick<HTMLSelectElement, 'options'>

const stateOf = (control: Control): readonly (string | boolean)[] =>
  control.localName === 'select'
    ? [...control.options].map((option) => option.selected)
    : [/^(checkbox|radio)$/.test(control.type) ? control.checked : control.value]

/** Parsing its markup again gives the control as the server sent it. */
function asServed(control: Control): Control {
  const template = native(control.ownerDocument).createElement('template')
  // Markup written from the DOM has bare carriage returns, which a parser would not keep.
  template.innerHTML = control.outerHTML.replaceAll('\r', '&#13;')
  const copy = template.content.firstChild as Control
  if (control.localName === 'textarea') copy.value = control.defaultValue
  return copy
}

/**
 * Notes what the user entered before the script loaded. The returned function puts it back, and
 * fires the events that the program missed, so that the model learns of it.
 */
export function rememberEdits(root: ParentNode): () => void {
  const edits = [...native(root).querySelectorAll<Control>('input, textarea, select')]
    // An SVG element may have one of these names.
    .filter((control) => 'form' in control)
    .map((control) => ({
      control,
      state: stateOf(control),
      start: control.selectionStart,
      end: control.selectionEnd,
    }))
    .filter(({ control, state }) => `${state}` !== `${stateOf(asServed(control))}`)

  return () => {
    for (const { control, state, start, end } of edits) {
      const [value] = state
      if (control.localName === 'select')
        [...control.options].forEach((option, index) => (option.selected = !!state[index]))
      else if (typeof value === 'boolean') {
        // A click also fires `input` and `change`. A radio that lost its check had no event.
        if (!value && control.type === 'radio') continue
        control.checked = !value
        control.click()
      } else if (control.value !== value) {
        control.value = value
        if (start != null && treeOf(control).activeElement === control)
          control.setSelectionRange(start, end)
      }
      const { Event } = windowOf(control) ?? globalThis
      if (control.localName === 'select' || typeof value === 'string') {
        for (const type of ['input', 'change'])
          control.dispatchEvent(new Event(type, { bubbles: true }))
      }
      // The next control's handler must see this edit in its closure.
      flush()
    }
  }
}
