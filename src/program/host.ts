/** What a page says of itself in the document's head. What is `undefined` is left out. */
export interface Head {
  readonly description?: string | undefined
  /** The URL of the canonical link. */
  readonly canonical?: string | undefined
  /** By OpenGraph's names without `og:`, such as `title` and `image`. */
  readonly openGraph?: Readonly<Record<string, string | undefined>> | undefined
  /** Other `meta` tags by their name, such as `robots`. */
  readonly meta?: Readonly<Record<string, string | undefined>> | undefined
  /** `meta` tags by their whole `property`, such as `article:tag`. A list gives a tag for each text. */
  readonly properties?: Readonly<Record<string, string | readonly string[] | undefined>> | undefined
  /** The document's language, such as `en-GB`. */
  readonly lang?: string | undefined
  /** The URLs of the page's other versions, by language, or by media type as for a feed. */
  readonly alternates?: Readonly<Record<string, string | undefined>> | undefined
  /** Structured data, which is written as JSON-LD. */
  readonly jsonLd?: object | undefined
}

/**
 * An element of the head, with the attribute that says which it is, and the one that has its value.
 * A `link` that is not known by its `rel` is an alternate, the value of a `script` is its text, and
 * `html` stands for the document's language.
 */
export type HeadTag = readonly [
  tag: string,
  by: string,
  name: string,
  attribute: string,
  value: string,
]

/** Marks the elements of the head that belong to a page. */
export const HEAD_MARK = 'data-ulmus-head'

/** The event with which a windowed list tells the router that it will restore the scroll itself. */
export const PLACED_EVENT = 'ulmus-placed'

/**
 * What stands in for the browser, on the server and in tests. Our synchronous effect functions and
 * subscriptions look for one before they touch `window`.
 */
export interface Host {
  /** The history for a router. The types are the router's own. */
  readonly navigation: (spelling: never) => unknown
  readonly storage: (
    area: 'local' | 'session',
  ) => Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>
  readonly now: () => number
  /** Listens for the user to come back to the window, or for the network to come back. */
  readonly onReturn: (listener: (isOnline?: boolean) => void) => () => void
  /** Takes the page that is now shown, with its HTTP status. */
  readonly show: (page: {
    readonly name: string
    readonly title: string | undefined
    /** The names of the layouts around it. */
    readonly layouts: readonly string[]
    readonly status: number
    readonly tags: readonly HeadTag[]
  }) => void
  /** Takes an error that a crash view has hidden. */
  readonly report: (error: unknown) => void
  /** On a server that takes posts: hears of each form that a view binds. The types are the form's own. */
  bound?: (view: unknown, state: unknown, dispatch: unknown, options: unknown) => void
  /** In tests: moves the focus to what the selector matches, after the next redraw. */
  readonly focus?: (selector: string) => void
  /** In tests: hears of a program that an adapter is about to start, and may throw. */
  readonly starting?: (program: object) => void
  /** In tests: seeded, and different for each tab and each load. */
  readonly random?: () => number
  /** In tests: stand-ins for IndexedDB, Web Locks and BroadcastChannel, which the tabs of one browser share. */
  readonly shared?: {
    /** It outlives reloads and closed tabs. `closed` is called if the browser erases it. */
    database(name: string, closed?: () => void): Map<string, unknown>
    /** Asks for an exclusive lock. The result releases it, or withdraws the request. */
    lock(
      name: string,
      granted: () => void,
      /** With `steals` it takes the lock from a frozen tab, whose `lost` is called when it resumes. */
      options?: { readonly steals: boolean; readonly lost: () => void },
    ): () => void
    /** A timer that runs only while a frozen tab holds a lock. The result cancels it. */
    watch?(ms: number, fire: () => void): () => void
    /** A message is cloned, and goes to the other tabs. */
    channel(
      name: string,
      listener: (message: unknown) => void,
    ): { post(message: unknown): void; close(): void }
  }
}

/**
 * The stand-in for the browser on a server or in a test, and `undefined` in a real browser. It is
 * set only during a synchronous call, so requests that overlap never see each other's.
 */
export let host: Host | undefined

export function withHost<Value>(own: Host, work: () => Value): Value {
  const outer = host
  host = own
  try {
    return work()
  } finally {
    host = outer
  }
}

/** For the test kit, whose page works on in microtasks. Returns the function that ends it. */
export function enterHost(own: Host): () => void {
  const outer = host
  host = own
  return () => void (host = outer)
}

/**
 * Marks an effect function as safe to call at once on a server or in a test, because it then uses
 * only `host`. If the function is asynchronous, its result is not used there.
 */
export const hosted = <Run extends object>(run: Run): Run => Object.assign(run, { hosted: true })

/** Marks an effect function that a server leaves to the browser, when an `init` calls it. */
export const forBrowser = <Run extends object>(run: Run): Run =>
  Object.assign(run, { forBrowser: true })

export const isForBrowser = (run: object): boolean => 'forBrowser' in run

export const isHosted = (run: object): boolean => 'hosted' in run

/** An effect function that asks whether to leave unsaved work. In a test, `app.confirm` answers. */
export const confirmLeaving = (question: string): boolean => confirm(question)
