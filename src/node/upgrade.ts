import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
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

/** A listener for a server's `upgrade` event. An error ends one connection, and never the process. */
export const upgradeListener =
  (upgrade: Upgrade) =>
  async (incoming: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> => {
    // Node has taken its own listener off the socket.
    socket.on('error', () => socket.destroy())
    try {
      await upgrade(requestOf(incoming), { incoming, socket, head })
    } catch (error) {
      console.error(error)
      socket.destroy()
    }
  }
