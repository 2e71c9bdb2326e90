/** What a user's browser starts with. */
export interface Visitor {
  /** The address, with the router's `base`: `/` by default. */
  readonly url?: string
  /** What local storage holds. */
  readonly storage?: Readonly<Record<string, string>>
  /** The cookies that it has for the app, by name. */
  readonly cookies?: Readonly<Record<string, string>>
}

/** The browser that a program starts in. */
export interface Browser extends Visitor {
  /** What the clock reads at the start, in milliseconds since 1970: 0 by default. */
  readonly now?: number
  /** With it, `random` and `randomInt` answer at once. Without it, they wait for `resolve` or `settle`. */
  readonly seed?: number
  /** Whether the view is drawn on jsdom. By default it is, if jsdom is installed. */
  readonly dom?: boolean
}
