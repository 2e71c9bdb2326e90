import { noPasswords, notePassword, type Passwords } from '../history/passwords'

/** A page may make a new control each time it is shown, so only the latest are remembered. */
const MAX_CONTROLS = 20

/** A password manager may fill a control that never has the focus. */
const EVENTS = ['focusin', 'change']

/**
 * Notes what the page's password controls hold, so that a report masks it under any name. A key in
 * any other field costs nothing, and only `look` searches the page.
 */
export function watchPasswords(): [Passwords, look: () => void, stop: () => void] {
  const passwords = noPasswords()
  const { texts } = passwords
  const page = globalThis.document as Document | undefined
  const note = (input: Element, type?: string | null): void => {
    if (notePassword(passwords, input, input, type)) input.addEventListener('input', onEvent)
    for (const control of texts.keys()) if (texts.size > MAX_CONTROLS) texts.delete(control)
  }
  const onEvent = (event: Event): void => note(event.composedPath()[0] as Element)
  // "Show password" may make a control plain text before anything is typed.
  const observer =
    page &&
    new MutationObserver((records) =>
      records.forEach(({ target, oldValue }) => note(target as Element, oldValue)),
    )
  observer?.observe(page!, { subtree: true, attributeFilter: ['type'], attributeOldValue: true })
  for (const type of EVENTS) page?.addEventListener(type, onEvent, true)
  return [
    passwords,
    () => page?.querySelectorAll('input').forEach((input) => note(input)),
    () => {
      observer?.disconnect()
      for (const type of EVENTS) page?.removeEventListener(type, onEvent, true)
    },
  ]
}
