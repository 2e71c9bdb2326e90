import type { Dispatch } from '../../../program/effect'
import type { Source } from '../../../program/subscription'

/** Something on its way along a socket or an event stream, in either direction. */
export interface Packet {
  readonly client: ClientConnection
  readonly kind: 'connect' | 'message' | 'sent' | 'close'
  readonly data?: unknown
  readonly arrive: () => void
}

/** Something that happens to a connection. `cut` means that the server's side of it has ended. */
export interface ConnectionEvent {
  readonly client: object
  readonly request: Request
  readonly kind: 'open' | 'message' | 'sent' | 'close' | 'refused' | 'cut'
  readonly code?: number | undefined
}

export interface ClientConnection {
  /** The URL as the subscription gave it. */
  readonly url: string
  readonly send: (data: unknown) => void
  /** Ends it at once. With a code, the page gets a close event. */
  readonly cut: (code?: number) => void
  /** From now on it carries nothing, and the page is not told. */
  readonly silence: () => void
  isOpen: boolean
  isSilent: boolean
}

/** A tab's WebSockets and event streams. */
export interface Connections {
  /** Oldest first. */
  readonly traffic: readonly Packet[]
  readonly all: readonly ClientConnection[]
  /** Starts `onSocket` or `onEventSource` against the model server. Any other source is left alone. */
  readonly listen: (source: Source, emit: Dispatch<unknown>) => (() => void) | undefined
  readonly send: (message: { readonly url: string; readonly data: unknown }) => void
  readonly drop: () => void
}
