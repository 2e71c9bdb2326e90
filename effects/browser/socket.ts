import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'
import {
  type ConnectionOptions,
  type Heartbeat,
  keepConnected,
  type Means,
  meansFor,
} from './connection'

/** Describes a WebSocket connection. */
export interface SocketOptions extends ConnectionOptions {
  readonly protocols?: readonly string[] | undefined
  readonly heartbeat?:
    | (Heartbeat & {
        /** The text that asks the server for a sign of life. Without it, the server must send one unasked. */
        readonly ping?: string | undefined
        /** The text of that sign, which the app is then not told of. */
        readonly pong?: string | undefined
      })
    | undefined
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
/** The code of a connection that ended without a closing handshake. */
const ABNORMAL_CLOSURE = 1006

/** Each live socket, with its URL as the subscription spells it. */
const sockets = /* @__PURE__ */ new Map<WebSocket, string>()

/** Before Chrome 125, Firefox 124 and Safari 17.3, a socket's URL had to be a whole `ws:` or `wss:` one. */
function wholeUrl(url: string): string {
  if (/^wss?:/i.test(url)) return url
  const base = globalThis.document?.baseURI ?? globalThis.location?.href
  return new URL(url, base).href.replace(/^http/, 'ws')
}

function openSocket(url: string, protocols: string[]): WebSocket {
  const socket = new WebSocket(wholeUrl(url), protocols)
  sockets.set(socket, url)
  return socket
}

/** The test kit gives its own `means` and `create`. */
export function connect(
  dispatch: Dispatch<SocketEvent>,
  options: SocketOptions,
  means: Means = meansFor(globalThis.WebSocket),
  create = openSocket,
): () => void {
  const { url, protocols = [], heartbeat } = options
  return keepConnected<CloseEvent>(options, means, {
    open({ opened, heard, ended }) {
      const socket = create(url, [...protocols])
      socket.binaryType = 'arraybuffer'
      socket.onopen = () => {
        opened()
        dispatch({ type: 'open' })
      }
      socket.onmessage = ({ data }) => {
        heard()
        if (data !== heartbeat?.pong) dispatch({ type: 'message', data })
      }
      let isClosed = false
      socket.onclose = (cause) => {
        isClosed = true
        ended({ cause, isFinal: cause.code === NORMAL_CLOSURE })
      }
      return {
        ping: () => heartbeat?.ping !== undefined && socket.send(heartbeat.ping),
        close() {
          sockets.delete(socket)
          socket.onopen = socket.onmessage = socket.onclose = null
          if (!isClosed) socket.close(NORMAL_CLOSURE)
        },
      }
    },
    closed(retryIn, cause) {
      const { code = ABNORMAL_CLOSURE, reason = '' } = cause ?? {}
      dispatch({ type: 'close', code, reason, retryIn })
    },
  })
}

/** A subscription to a WebSocket. It connects again, with backoff, after any failure or close but a normal one. */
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
