import { noPasswords, notePassword, type Passwords } from '../history/passwords'

/** A page may make a new control each time it is shown, so only the latest are remembered. */
const MAX_CONTROLS = 20

/**
 * Notes what the page's password controls hold, so that a report masks it under any name. Only
 * `look` searches the page, which would be too slow for each key.
 */
export function watchPasswords(): [Passwords, look: () => void, stop: () => void] {
  const passwords = noPasswords()
  const { texts } = passwords
  const page = globalThis.document as Document | undefined
  const note = (input: HTMLInputElement, type: string | null = input.type): void => {
    const { autocomplete, name, id, value } = input
    notePassword(passwords, { type, autocomplete, name, id, value }, input)
    for (const control of texts.keys()) if (texts.size > MAX_CONTROLS) texts.delete(control)
  }
  const onInput = (event: Event): void => note(event.composedPath()[0] as HTMLInputElement)
  // "Show password" may make a control plain text before anything is typed.
  const observer =
    page &&
    new MutationObserver((records) =>
      records.forEach(({ target, oldValue }) => note(target as HTMLInputElement, oldValue)),
    )
  observer?.observe(page!, { subtree: true, attributeFilter: ['type'], attributeOldValue: true })
  page?.addEventListener('input', onInput, true)
  return [
    passwords,
    () => page?.querySelectorAll('input').forEach((input) => note(input)),
    () => {
      observer?.disconnect()
      page?.removeEventListener('input', onInput, true)
    },
  ]
}
