import type { Arrival } from '../../../server/host'
import type { Snapshot } from '../screen/tags'
import type { DomWindow } from './focus'
import type { Overrides } from './overrides'
import type { Timers } from './timers'
import type { SharedWindow } from './window'

/** What a renderer gets of its page. */
export interface Surface {
  readonly window: DomWindow
  readonly body: HTMLElement
  readonly root: HTMLElement
  readonly timers: Timers
  /** Whether the page has the document. */
  readonly isActive: () => boolean
}

/** Draws one page: Ulmus's own renderer, or the view layer that a screen mounts. */
export interface Renderer {
  /** Does the work, and then draws the current state. */
  readonly update: (work: () => void) => void
  readonly isStale: () => boolean
  /** Whether the DOM has changed since this was last asked. More may then follow in microtasks. */
  readonly hasChanged?: () => boolean
  readonly read: () => Snapshot
  /** Is told of a navigation. It returns true if the app's own router is in charge of the focus. */
  readonly navigated?: (arrival: Arrival) => boolean
  readonly overrides?: Overrides
  readonly remove: () => void
}

export interface RendererKind {
  readonly window: () => SharedWindow
  readonly create: (surface: Surface) => Renderer
  /** Whether it schedules its own updates, timers and listeners, which the page must then wait for. */
  readonly isFramework: boolean
}
