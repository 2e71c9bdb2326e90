import type { Server, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'

/** How often a server that is closing looks whether its requests are answered, in milliseconds. */
const CHECK_EVERY = 25

const isEventStream = (outgoing: ServerResponse): boolean =>
  /^text\/event-stream/i.test(String(outgoing.getHeader('content-type')))

/**
 * Makes `server.close()` answer the requests in flight, and then end every connection. Node's own
 * waits for event streams and WebSockets, which never end, and whose clients reconnect.
 */
export function closeWhenAnswered(server: Server): void {
  const connections = new Map<Socket, Set<ServerResponse>>()
  server.on('connection', (socket) => {
    if (connections.has(socket)) return
    connections.set(socket, new Set())
    socket.once('close', () => connections.delete(socket))
  })
  server.prependListener('request', ({ socket }, outgoing) => {
    const answers = connections.get(socket)?.add(outgoing)
    outgoing.once('close', () => answers?.delete(outgoing))
  })

  function endAnswered(): void {
    for (const [socket, answers] of connections) {
      if ([...answers].every(isEventStream)) socket.destroySoon()
      for (const outgoing of answers)
        if (!outgoing.headersSent) outgoing.setHeader('connection', 'close')
    }
  }

  const close = server.close.bind(server)
  server.close = (callback) => {
    const timer = setInterval(endAnswered, CHECK_EVERY).unref()
    server.once('close', () => clearInterval(timer))
    return close(callback)
  }
}
