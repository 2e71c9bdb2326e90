import type { Arrival } from '../../../server/host'
import type { Coroutine } from '../coroutine'
import type { Control } from './controls'
import type { Snapshot, Tag } from './tags'

/** Reads a tab's page, and operates it as a user does. */
export interface Driver {
  readonly snapshot: () => Snapshot
  readonly focused: () => Tag | undefined
  readonly click: (control: Control) => Coroutine
  readonly type: (control: Control, text: string) => Coroutine
  /** Without a control, the key goes to whatever has the focus. */
  readonly press: (control: Control | undefined, key: string) => Coroutine
  readonly submit: (form: Control) => Coroutine
  readonly drag: (from: Control, to: Control) => Coroutine
  /** Does what a page does when it is left alone: it redraws, and runs its hooks and frames. */
  readonly flush: () => Coroutine
  /** Redraws at once under a screen, whose components may dispatch when they are drawn. */
  readonly draw: () => void
  /** Moves the focus after the next redraw, as the `focus` effect does. */
  readonly focus: (selector: string) => void
  /** Moves the focus as the router does. */
  readonly arrive: (arrival: Arrival) => void
  /** Takes the page down. */
  readonly clear: () => void
}

/** What a driver needs of its tab. */
export interface ScreenHost {
  /** The view of the current state. Its `dispatch` does nothing while `isActive` returns false. */
  readonly view: (isActive?: () => boolean) => unknown
  /** Does what a browser does with a link whose click is not prevented. */
  readonly follow: (href: string, keeps?: boolean) => void
  /** Does what a browser does with a form whose submit is not prevented. */
  readonly leave: (method: string, action: string, fields: Iterable<[string, unknown]>) => void
}

export const CHOOSE_A_SCREEN =
  "Give the program its view layer's screen, as in testProgram({ ...program, screen: reactScreen() }). Import reactScreen from ulmus/testing/react, vueScreen from ulmus/testing/vue, or svelteScreen from ulmus/testing/svelte."

/** The kit cannot tell what a browser would do. */
export class Unsupported extends Error {}

/** The kit could tell what a browser would do, if it had a DOM. */
export class NeedsDom extends Unsupported {
  constructor(what: string) {
    super(`${what} needs a DOM. Install jsdom, and give the program browser: { dom: true }.`)
  }
}

/** The view can run only inside its own framework. */
export class NeedsScreen extends Unsupported {
  constructor(options?: ErrorOptions) {
    super(`This view needs its framework to run. ${CHOOSE_A_SCREEN}`, options)
  }
}
