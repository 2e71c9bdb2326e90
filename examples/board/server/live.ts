// The model, running for real.
import type { Upgrade } from 'ulmus/node'
import { liveServer } from 'ulmus/testing'
import { WebSocketServer } from 'ws'
import { model } from './api'

export const api = liveServer(model)
const sockets = new WebSocketServer({ noServer: true })

export const upgrade: Upgrade = (request, { incoming, socket, head }) =>
  sockets.handleUpgrade(incoming, socket, head, (client) => {
    const line = api.connect(request, {
      send: (text) => client.send(text),
      close: (code) => client.close(code),
    })
    if (!line) return client.close(4001)
    client.on('close', line.closed).on('error', () => client.terminate())
    // A page sends nothing but its heartbeat.
    client.on('message', () => client.send('pong'))
  })
