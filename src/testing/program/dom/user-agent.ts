import { native } from '../../../view/dom/native'
import { activationTargetOf, type UserAgent } from '../screen/activation'
import type { ScreenHost } from '../screen/driver'
import { isField, isButton } from '../screen/fields'
import type { Tag } from '../screen/tags'
import { disclosuresIn } from './disclosures'
import { isInvalid } from './forms'
import type { DomPage } from './page'

const COMMANDS = {
  'show-modal': 'showModal',
  close: 'close',
  'request-close': 'requestClose',
} as const

/** Carries out the shared rules on jsdom. `clicks` is the `detail` of a click: 1 from the mouse, and 0 from a key. */
export function userAgentOf({ window, task }: DomPage, host: ScreenHost, clicks = 0): UserAgent {
  const dispatch = ({ element }: Tag, event: Event): ReturnType<UserAgent['click']> =>
    task(() => native(element!).dispatchEvent(event))

  return {
    ...disclosuresIn(window),
    host,
    task,
    latest: (tag) => (native(tag.element!).isConnected ? tag : undefined),
    click(tag) {
      const actor = activationTargetOf(tag)
      const init = { bubbles: true, cancelable: true, composed: true, detail: clicks }
      // jsdom has default actions of its own, for a MouseEvent alone. Only those of a field are used.
      return dispatch(
        tag,
        !actor || (isField(actor) && !isButton(actor))
          ? new window.MouseEvent('click', init)
          : Object.assign(new window.UIEvent('click', init), { button: 0, clientX: 0, clientY: 0 }),
      )
    },
    fire: (tag, type, submitter) =>
      dispatch(
        tag,
        type === 'invalid'
          ? new window.Event(type, { cancelable: true })
          : new window.SubmitEvent(type, {
              bubbles: true,
              cancelable: true,
              submitter: submitter?.element ?? null,
            }),
      ),
    focus: ({ element }) => element!.focus(),
    isInvalid: ({ element }) => isInvalid(element as HTMLInputElement),
    entriesOf: ({ element }, submitter) =>
      new FormData(element as HTMLFormElement, submitter?.element),
    reset: ({ element }) => native(element as HTMLFormElement).reset(),
    command({ element }, command, value) {
      if (Object.hasOwn(COMMANDS, command))
        (element as HTMLDialogElement)[COMMANDS[command as keyof typeof COMMANDS]](value)
    },
  }
}
