import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'

/** Describes a stream of server-sent events. */
export interface EventSourceOptions {
  readonly url: string
  /** The named events to hear, besides `message`. */
  readonly events?: readonly string[] | undefined
  readonly withCredentials?: boolean | undefined
}

/** What `onEventSource` tells. After a `close`, the browser connects again if `retries` is true. */
export type EventSourceEvent =
  | { readonly type: 'open' }
  | { readonly type: 'message'; readonly event: string; readonly data: string }
  | { readonly type: 'close'; readonly retries: boolean }

const CLOSED = 2

/** The test kit gives its own `open`. */
export function watchEventSource(
  dispatch: Dispatch<EventSourceEvent>,
  { url, events = [], withCredentials = false }: EventSourceOptions,
  open = (address: string): EventSource => new EventSource(address, { withCredentials }),
): () => void {
  const source = open(url)
  // A server may name its own events `open` or `error`. Only those have data.
  const tell = (event: Event): void =>
    dispatch(
      'data' in event
        ? { type: 'message', event: event.type, data: event.data as string }
        : event.type === 'open'
          ? { type: 'open' }
          : { type: 'close', retries: source.readyState !== CLOSED },
    )
  for (const type of ['open', 'message', 'error', ...events]) source.addEventListener(type, tell)
  return () => source.close()
}

/** A subscription to server-sent events. */
export const onEventSource = <Action extends AnyAction>(
  options: EventSourceOptions,
  toAction: (event: EventSourceEvent) => Action,
): Sub<Action, 'eventSource'> =>
  Sub.map(toAction, Sub.from({ key: 'eventSource', input: options, start: watchEventSource }))
