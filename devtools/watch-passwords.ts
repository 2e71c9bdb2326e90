import { notePassword, type Passwords } from '../src/history/passwords'

/** The milliseconds from a step to the look at the page, by when every view layer has drawn it. */
const AFTER_REDRAW = 40

export interface PasswordWatch {
  /** Looks at the page now. */
  readonly look: () => void
  /** Looks at it when it has been redrawn. */
  readonly lookSoon: () => void
  readonly stop: () => void
}

/** Notes what the page's password controls hold, whether it was typed or came from the state. */
export function watchPasswords(passwords: Passwords): PasswordWatch {
  const page = typeof document === 'undefined' ? undefined : document
  let timer: ReturnType<typeof setTimeout> | undefined

  const lookIn = (root: ParentNode): void => {
    for (const element of root.querySelectorAll('*')) {
      if (element.localName === 'input') notePassword(passwords, element, element)
      else if (element.shadowRoot) lookIn(element.shadowRoot)
    }
  }
  const look = (): void => {
    clearTimeout(timer)
    timer = undefined
    if (page) lookIn(page)
  }
  // A press may be on "show password", so a look that is due comes first.
  const onEvent = (event: Event): void => {
    if (timer !== undefined) look()
    const target = event.composedPath()[0] as Element
    if (target.localName === 'input') notePassword(passwords, target, target)
  }
  const listen = (method: 'addEventListener' | 'removeEventListener'): void => {
    for (const type of ['click', 'keydown', 'input']) page?.[method](type, onEvent, true)
  }
  listen('addEventListener')

  return {
    look,
    lookSoon: () => void (page && (timer ??= setTimeout(look, AFTER_REDRAW))),
    stop() {
      clearTimeout(timer)
      listen('removeEventListener')
    },
  }
}
