import type { Arrival } from '../../../server/host'
import type { Run } from '../run'
import type { Control } from './controls'
import type { Drawing, Tag } from './tags'

/** The page as a person meets it. */
export interface Screen {
  readonly drawing: () => Drawing
  readonly focused: () => Tag | undefined
  readonly click: (control: Control) => Run
  readonly type: (control: Control, text: string) => Run
  /** Without a control, the key goes to whatever has the focus. */
  readonly press: (control: Control | undefined, key: string) => Run
  readonly submit: (form: Control) => Run
  readonly drag: (from: Control, to: Control) => Run
  /** Does what a page does when it is left alone: it redraws, and runs its hooks and frames. */
  readonly rest: () => Run
  /** Moves the focus after the next redraw, as the `focus` effect does. */
  readonly focus: (selector: string) => void
  /** Moves the focus as the router does. */
  readonly arrive: (arrival: Arrival) => void
  /** Takes the page down. */
  readonly clear: () => void
}

/** What a screen needs of its tab. */
export interface Stage {
  /** The view of the current state. Its `dispatch` does nothing while `isHeard` says no. */
  readonly view: (isHeard?: () => boolean) => unknown
  /** Does what a browser does with a link whose click is not prevented. */
  readonly follow: (href: string, keeps?: boolean) => void
  /** Does what a browser does with a form whose submit is not prevented. */
  readonly leave: (method: string, action: string, fields: Iterable<[string, unknown]>) => void
}

/** The kit cannot tell what a browser would do. */
export class Unknowable extends Error {}

/** It could tell on a DOM. */
export class NeedsDom extends Unknowable {
  constructor(what: string) {
    super(`${what} needs a DOM. Install jsdom, and give the program browser: { dom: true }.`)
  }
}
