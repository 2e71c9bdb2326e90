/** Controls the clock, the random numbers and the connections inside a real page. */
export interface PageControl {
  /** The numbers that `Math.random` gives next. */
  draws: number[]
  readonly advance: (ms: number) => void
  /** Fires the timers of at most `limit` milliseconds, except those of the lengths in `kept`. */
  readonly endTransitions: (limit: number, kept: readonly number[]) => void
  /** The id of the newest timer. */
  readonly mark: () => number
  /** Fires the newest timer, if it is newer than the mark. */
  readonly fireNewest: (mark: number) => void
  /** Claims the oldest connection to this address that waits to be opened. */
  readonly claim: (url: string) => number | undefined
  readonly tell: (client: number, kind: string, data: unknown, event?: string) => void
  readonly takeSent: (client: number) => string | undefined
}

/**
 * Runs before the page's own scripts, so it may use nothing outside itself. It stops the clock, and
 * holds sockets and event streams, so that things happen when the story says.
 */
export function installPageControl(): void {
  interface Timer {
    due: number
    readonly ms: number
    readonly every: number | undefined
    readonly work: () => void
  }
  // The kit puts the time and the first random numbers for each load in a cookie.
  const start = JSON.parse(
    decodeURIComponent(/ulmus-story=([^;]*)/.exec(document.cookie)?.[1] ?? '{}'),
  )
  let now: number = start.now ?? 0
  const timers = new Map<number, Timer>()
  let lastId = 2 ** 30
  const { setTimeout: soon, clearTimeout: cancel } = window

  // A story has no pointer, so the real one must not make a link prefetch its page.
  Object.defineProperty(navigator, 'connection', { value: { saveData: true } })

  // A throttle computes its wait from `performance.now`, which keeps running. The kit throttles
  // nothing, so such a wait must end at once. Each reading gets a tiny fraction, which makes those
  // waits recognizable.
  const readStopwatch = performance.now.bind(performance)
  let readings = 0
  let isMeasuring = false
  performance.now = () => {
    isMeasuring = true
    queueMicrotask(() => (isMeasuring = false))
    return readStopwatch() + ++readings * 1e-7
  }

  const schedule =
    (repeats: boolean) =>
    (work: (...args: unknown[]) => void, ms = 0, ...args: unknown[]) => {
      const isThrottle = isMeasuring && !Number.isInteger(ms)
      if ((!(ms > 0) || isThrottle) && !repeats) return soon(work, 0, ...args)
      timers.set(++lastId, {
        due: now + ms,
        ms,
        every: repeats ? Math.max(ms, 1) : undefined,
        work: () => work(...args),
      })
      return lastId
    }
  const clear = (id: number): unknown => timers.delete(id) || cancel(id)
  const fire = (id: number, timer: Timer): void => {
    if (timer.every) timer.due += timer.every
    else timers.delete(id)
    timer.work()
  }

  const STREAM_RETRY = 3000
  const connections: ClientConnection[] = []
  class ClientConnection extends EventTarget {
    /** Tells `onSocket` and `onEventSource` to leave failures to the story. */
    static readonly isScripted = true
    static readonly OPEN = 1
    readonly OPEN = 1
    readonly sent: string[] = []
    readyState = 0
    isClaimed = false
    readonly url: string

    constructor(url: string) {
      super()
      this.url = new URL(`${url}`.replace(/^ws/, 'http'), location.href).href
      connections.push(this)
    }

    send(data: string): void {
      this.sent.push(data)
    }

    close(): void {
      this.readyState = this instanceof Stream ? 2 : 3
    }

    emit(readyState: number, event: Event): void {
      this.readyState = readyState
      const handler = Reflect.get(this, `on${event.type}`) as EventListener | undefined
      handler?.(event)
      this.dispatchEvent(event)
    }
  }
  class Stream extends ClientConnection {}

  const control: PageControl = {
    draws: start.draws ?? [],
    mark: () => lastId,
    fireNewest(mark) {
      const newest = [...timers].findLast(([id]) => id > mark)
      if (newest) fire(...newest)
    },
    endTransitions(limit, kept) {
      for (const [id, timer] of [...timers].sort((a, b) => a[1].due - b[1].due))
        if (timers.has(id) && !timer.every && timer.ms <= limit && !kept.includes(timer.ms))
          fire(id, timer)
    },
    advance(ms) {
      const end = now + ms
      for (;;) {
        const [next] = [...timers].sort((a, b) => a[1].due - b[1].due)
        if (!next || next[1].due > end) break
        now = next[1].due
        fire(...next)
      }
      now = end
    },
    claim(url) {
      const path = (href: string): string => href.replace(/^\w+:\/\/[^/]*/, '')
      const client = connections.find(
        (one) => !one.readyState && !one.isClaimed && path(one.url) === path(url),
      )
      if (client) client.isClaimed = true
      return client && connections.indexOf(client)
    },
    tell(index, kind, data, event = 'message') {
      const client = connections[index]
      if (client.readyState > 1) return
      if (kind === 'open') client.emit(1, new Event('open'))
      else if (kind === 'message')
        client.emit(1, new MessageEvent(client instanceof Stream ? event : kind, { data }))
      else if (!(client instanceof Stream))
        client.emit(3, new CloseEvent('close', { code: data as number }))
      else {
        if (kind !== 'refused') schedule(false)(() => (client.isClaimed = false), STREAM_RETRY)
        client.emit(kind === 'refused' ? 2 : 0, new Event('error'))
      }
    },
    takeSent: (index) => connections[index].sent.shift(),
  }

  // After the kit's numbers are used up, it returns nearly 0, so that a backoff takes its whole
  // time.
  const { random } = Math
  Math.random = () => control.draws.shift() ?? random() / 1e9
  const fill = crypto.getRandomValues.bind(crypto) as (array: unknown) => never
  crypto.getRandomValues = (array) => {
    if (!(array instanceof Uint8Array) || control.draws.length < array.length) return fill(array)
    array.set(control.draws.splice(0, array.length).map((snapshotOf) => snapshotOf * 256))
    return array
  }
  Date.now = () => now
  Object.assign(window, {
    ulmusControl: control,
    setTimeout: schedule(false),
    setInterval: schedule(true),
    clearTimeout: clear,
    clearInterval: clear,
    WebSocket: ClientConnection,
    EventSource: Stream,
  })
  // The kit has no back-forward cache, so a page that is restored from the browser's is reloaded.
  addEventListener('pageshow', ({ persisted }) => persisted && location.reload())
}

/** The page's text, as `app.page.text` reads it, without the live regions that scripts add to the body. */
export function readText(): string {
  const isLeftOut = (element: HTMLElement): boolean =>
    element.style?.display === 'none' ||
    element.matches(
      '[hidden], dialog:not([open], :popover-open), script, style, template, datalist, body > [aria-live]',
    )
  const textOf = (node: Node): string =>
    node.nodeType === node.TEXT_NODE
      ? node.nodeValue!
      : node instanceof Element && !isLeftOut(node as HTMLElement)
        ? [...node.childNodes].map(textOf).join('')
        : ''
  return textOf(document.body).replace(/\s+/g, ' ').trim()
}
