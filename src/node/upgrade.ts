import type { IncomingMessage } from 'node:http'
import type { Server } from 'node:net'
import type { Duplex } from 'node:stream'
import { Server as TlsServer } from 'node:tls'
import { requestOf } from './listener'

/** Takes a request for a WebSocket. The second argument has what `handleUpgrade` of `ws` needs. */
export type Upgrade = (
  request: Request,
  connection: {
    readonly incoming: IncomingMessage
    readonly socket: Duplex
    readonly head: Buffer
  },
) => unknown

const isForWebSocket = ({ method, headers }: IncomingMessage): boolean =>
  method === 'GET' && /(^|,)\s*websocket\s*(,|$)/i.test(headers.upgrade ?? '')

/** Gives the connection back to the server, with its request less the `Upgrade` header. */
function decline(server: Server, incoming: IncomingMessage, socket: Duplex, head: Buffer): void {
  const { method, url, httpVersion, rawHeaders } = incoming
  const fields = rawHeaders.flatMap((name, at) =>
    at % 2 || /^upgrade$/i.test(name) ? [] : `${name}: ${rawHeaders[at + 1]}`,
  )
  const lines = [`${method} ${url} HTTP/${httpVersion}`, ...fields, '', '']
  socket.unshift(Buffer.concat([Buffer.from(lines.join('\r\n'), 'latin1'), head]))
  server.emit(server instanceof TlsServer ? 'secureConnection' : 'connection', socket)
}

/**
 * Gives requests for a WebSocket to `take`. An offer of another protocol, such as the `h2c` of Java's
 * client and `curl --http2`, is answered as an ordinary request (RFC 9110, section 7.8).
 */
export function onWebSocket(
  server: Server,
  take: (incoming: IncomingMessage, socket: Duplex, head: Buffer) => unknown,
): void {
  // Node asks this from 24.9 and 22.21. Before those, every offer comes to the listener.
  if ('shouldUpgradeCallback' in server) server.shouldUpgradeCallback = isForWebSocket
  server.on('upgrade', (incoming: IncomingMessage, socket: Duplex, head: Buffer) =>
    isForWebSocket(incoming)
      ? take(incoming, socket, head)
      : decline(server, incoming, socket, head),
  )
}

/** A listener for `onWebSocket`. An error ends one connection, and never the process. */
export const upgradeListener =
  (upgrade: Upgrade, origin?: string) =>
  async (incoming: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> => {
    // Node has taken its own listener off the socket.
    socket.on('error', () => socket.destroy())
    try {
      await upgrade(requestOf(incoming, origin), { incoming, socket, head })
    } catch (error) {
      console.error(error)
      socket.destroy()
    }
  }
