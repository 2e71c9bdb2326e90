import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'
import { wait } from '../../src/program/timer'
import { type Backoff, backoff } from '../http/backoff'

/** Describes a WebSocket connection. */
export interface SocketOptions {
  readonly url: string
  readonly protocols?: readonly string[] | undefined
  /** The waits before connecting again, or `false` for never. */
  readonly reconnect?: Backoff | false | undefined
}

/** What `onSocket` tells. A failure to connect is a `close`. */
export type SocketEvent =
  | { readonly type: 'open' }
  | { readonly type: 'message'; readonly data: string | ArrayBuffer }
  | {
      readonly type: 'close'
      readonly code: number
      readonly reason: string
      /** The milliseconds until the next try, or `null` if there will be none. */
      readonly retryIn: number | null
    }

const NORMAL_CLOSURE = 1000
/** Backoff starts over only after a connection has lasted this long, so a server that accepts and then drops is not hammered. */
const STABLE = 10_000

/** Each live socket, with its URL as the subscription spells it. */
const sockets = /* @__PURE__ */ new Map<WebSocket, string>()

/** What a connection is made with. The test kit has its own. */
export interface Sockets {
  readonly open: (url: string, protocols: string[]) => WebSocket
  readonly wait: typeof wait
  readonly now: () => number
  readonly random?: () => number
}

const real: Sockets = {
  open: (url, protocols) => new WebSocket(url, protocols),
  wait,
  now: () => Date.now(),
}

export function connect(
  dispatch: Dispatch<SocketEvent>,
  { url, protocols = [], reconnect = {} }: SocketOptions,
  means = real,
): () => void {
  const { wait, now, random } = means
  let socket: WebSocket
  let cancelRetry: (() => void) | undefined
  let failures = 0

  const open = (): void => {
    let openedAt = Infinity
    socket = means.open(url, [...protocols])
    socket.binaryType = 'arraybuffer'
    if (means === real) sockets.set(socket, url)
    socket.onopen = () => {
      openedAt = now()
      dispatch({ type: 'open' })
    }
    socket.onmessage = ({ data }) => dispatch({ type: 'message', data })
    socket.onclose = ({ code, reason }) => {
      sockets.delete(socket)
      if (now() - openedAt > STABLE) failures = 0
      const retryIn =
        reconnect && code !== NORMAL_CLOSURE ? backoff(failures++, reconnect, random) : null
      // Set first, so that an action which ends the subscription clears it.
      if (retryIn !== null) cancelRetry = wait(retryIn, open)
      dispatch({ type: 'close', code, reason, retryIn })
    }
  }
  open()

  return () => {
    cancelRetry?.()
    sockets.delete(socket)
    socket.onclose = null
    socket.close(NORMAL_CLOSURE)
  }
}

/** A subscription to a WebSocket. It connects again, with backoff, after any close but a normal one. */
export const onSocket = <Action extends AnyAction>(
  options: SocketOptions,
  toAction: (event: SocketEvent) => Action,
): Sub<Action, 'socket'> =>
  Sub.map(toAction, Sub.from({ key: 'socket', input: options, start: connect }))

/** An effect function that sends on the socket which `onSocket` has open to `url`. It throws if there is none. */
export function sendSocket({
  url,
  data,
}: {
  readonly url: string
  readonly data: string | Blob | BufferSource
}): void {
  for (const [socket, address] of sockets) {
    if (address === url && socket.readyState === socket.OPEN) return socket.send(data)
  }
  throw new Error(
    `No socket to ${url.split('?')[0]} is open, so nothing was sent. Keep the message until onSocket tells of "open".`,
  )
}
