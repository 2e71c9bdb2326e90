import { noPasswords, notePassword, type Passwords } from '../history/passwords'

/** A page may make a new control each time it is shown, so only the latest are remembered. */
const MAX_CONTROLS = 20

/** Notes what the page's password controls hold, so that a report masks it under any name. */
export function watchPasswords(): [Passwords, look: () => void, stop: () => void] {
  const passwords = noPasswords()
  const { texts } = passwords
  const page = globalThis.document as Document | undefined
  // A click may be on "show password", after which the control is plain text.
  const look = (event?: Event): void => {
    const root = (event?.composedPath()[0] as Node | undefined)?.getRootNode() as
      Document | undefined
    for (const input of (root ?? page)?.querySelectorAll('input:not([type=checkbox])') ?? [])
      notePassword(passwords, input, input)
    for (const control of texts.keys()) if (texts.size > MAX_CONTROLS) texts.delete(control)
  }
  const listen = (method: 'addEventListener' | 'removeEventListener'): void => {
    for (const type of ['click', 'input']) page?.[method](type, look, true)
  }
  listen('addEventListener')
  return [passwords, look, () => listen('removeEventListener')]
}
