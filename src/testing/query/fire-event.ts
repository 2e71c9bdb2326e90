/** Fields for an event. Those under `target` are set on the element first. */
export interface EventFields {
  readonly target?: Readonly<Record<string, unknown>>
  readonly [field: string]: unknown
}

const NEVER_BUBBLES = /^(focus|blur|(mouse|pointer)(enter|leave)|scroll|load|error|toggle|invalid)$/

function createEvent(view: typeof globalThis, type: string, fields: object): Event {
  const init = { bubbles: !NEVER_BUBBLES.test(type), cancelable: true, composed: true, ...fields }
  if (/click$|^mouse|^contextmenu$/.test(type)) return new view.MouseEvent(type, init)
  return type.startsWith('key') ? new view.KeyboardEvent(type, init) : new view.Event(type, init)
}

/** Dispatches a real event, and throws what a handler threw, which the DOM would only log. */
export function fireEvent(
  element: Element,
  type: string,
  { target, ...fields }: EventFields,
): void {
  // As for a person, a disabled control does nothing.
  if (element.closest('button:disabled, input:disabled, select:disabled, textarea:disabled')) return
  const view = element.ownerDocument.defaultView!
  const errors: unknown[] = []
  let fired = false

  const keepError = (event: ErrorEvent): void => {
    event.preventDefault()
    errors.push(event.error)
  }
  // Fields are added on the way down, which also serves the event that `focus()` makes itself.
  const addFields = (event: Event): void => {
    if (fired || event.target !== element) return
    fired = true
    for (const [name, value] of Object.entries(fields)) {
      Object.defineProperty(event, name, { value, writable: true })
    }
  }

  view.addEventListener('error', keepError)
  view.addEventListener(type, addFields, true)
  try {
    Object.assign(element, target)
    if (type === 'focus' || type === 'blur') (element as HTMLElement)[type]?.()
    if (!fired) element.dispatchEvent(createEvent(view, type, fields))
  } finally {
    view.removeEventListener('error', keepError)
    view.removeEventListener(type, addFields, true)
  }
  if (errors.length) throw errors[0]
}
