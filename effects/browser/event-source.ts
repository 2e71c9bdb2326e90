import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'
import {
  type ConnectionOptions,
  type Ending,
  keepConnected,
  meansFor,
  type Signals,
  type Try,
} from './connection'
import { readEventStream, type StreamPlace } from './event-stream'

/** Describes a stream of server-sent events. */
export interface EventSourceOptions extends ConnectionOptions {
  /** The named events to hear, besides `message`. */
  readonly events?: readonly string[] | undefined
  readonly withCredentials?: boolean | undefined
}

/** What `onEventSource` tells. After a `close`, it connects again if `retries` is true. */
export type EventSourceEvent =
  | { readonly type: 'open' }
  | { readonly type: 'message'; readonly event: string; readonly data: string }
  | { readonly type: 'close'; readonly retries: boolean }

const CLOSED = 2

const isElsewhere = (url: string): boolean =>
  !!globalThis.location && new URL(url, location.href).origin !== location.origin

/**
 * The browser's `EventSource` makes the first connection, and the first try after that breaks. Later
 * tries use `fetch`, since a new `EventSource` would not resume, and cannot tell a 502 from a 403.
 * The test kit gives its own `means` and `create`.
 */
export function watchEventSource(
  dispatch: Dispatch<EventSourceEvent>,
  options: EventSourceOptions,
  means = meansFor(globalThis.EventSource),
  create = (url: string, init: EventSourceInit): EventSource => new EventSource(url, init),
): () => void {
  const { url, events = [], withCredentials = false, reconnect, heartbeat } = options
  const { isScripted } = means
  const place: StreamPlace = { lastId: '' }
  // A heartbeat is usually a comment, which `EventSource` hides.
  let usesFetch = !!heartbeat && !isScripted

  function openSource({ opened, heard, reopening, ended }: Signals<never>): Try {
    const source = create(url, { withCredentials })
    let isOpen = false
    usesFetch = true
    const tell = (event: Event): void => {
      // A server may name its own events `open` or `error`. Only those have data.
      if ('data' in event) {
        const { type, data, lastEventId = '' } = event as MessageEvent<string>
        place.lastId = lastEventId
        heard()
        dispatch({ type: 'message', event: type, data })
      } else if (event.type === 'open') {
        isOpen = true
        opened()
        dispatch({ type: 'open' })
      } else if (source.readyState !== CLOSED && reconnect !== false && (isOpen || isScripted)) {
        isOpen = false
        reopening()
        dispatch({ type: 'close', retries: true })
      } else ended({ isFinal: isScripted })
    }
    for (const type of ['open', 'message', 'error', ...events]) source.addEventListener(type, tell)
    return { close: () => source.close() }
  }

  function openStream({ opened, heard, ended }: Signals<never>): Try {
    const controller = new AbortController()
    const { signal } = controller
    let isOpen = false
    const end = ({ isFinal = false, atLeast = 0 }: Ending<never>): void => {
      if (!signal.aborted) ended({ isFinal, atLeast: Math.max(atLeast, place.retry ?? 0) })
    }
    // Without `onError`, `dispatch` throws what `update` does, and that is no fault of the stream's.
    const tell = (event: EventSourceEvent): void =>
      queueMicrotask(() => signal.aborted || dispatch(event))
    const credentials = withCredentials ? 'include' : 'same-origin'
    readEventStream(url, { credentials, signal }, place, {
      opened() {
        if (signal.aborted) return
        isOpen = true
        opened()
        tell({ type: 'open' })
      },
      heard: () => signal.aborted || heard(),
      message(event, data) {
        if (event === 'message' || event === 'open' || event === 'error' || events.includes(event))
          tell({ type: 'message', event, data })
      },
    }).then(end, () => {
      // Another origin may not allow the header with the last id, and then only `EventSource` gets in.
      if (!isOpen && !signal.aborted && place.lastId && isElsewhere(url)) usesFetch = false
      end({})
    })
    return { close: () => controller.abort() }
  }

  return keepConnected<never>(options, means, {
    open: (signals) => (usesFetch ? openStream : openSource)(signals),
    closed: (retryIn) => dispatch({ type: 'close', retries: retryIn !== null }),
  })
}

/** A subscription to server-sent events. It connects again, with backoff, after any failure that may pass. */
export const onEventSource = <Action extends AnyAction>(
  options: EventSourceOptions,
  toAction: (event: EventSourceEvent) => Action,
): Sub<Action, 'eventSource'> =>
  Sub.map(toAction, Sub.from({ key: 'eventSource', input: options, start: watchEventSource }))
