import type { Answer, Upgrade } from 'ulmus/node'
import { respond } from 'ulmus/server'
import { WebSocketServer } from 'ws'
import { app } from './app'

const sockets = new WebSocketServer({ noServer: true })

export const upgrade: Upgrade = (request, { incoming, socket, head }) =>
  sockets.handleUpgrade(incoming, socket, head, (line) => line.send(new URL(request.url).pathname))

export default ((request, { document }) => respond(request, app, { document })) satisfies Answer
