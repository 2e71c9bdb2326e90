import type { Answer, Upgrade } from 'ulmus/node'
import { respond } from 'ulmus/server'
import { WebSocketServer } from 'ws'
import { app } from './app'

const sockets = new WebSocketServer({ noServer: true })

export const upgrade: Upgrade = (request, { incoming, socket, head }) =>
  sockets.handleUpgrade(incoming, socket, head, (line) => line.send(request.url))

export default ((request, { document }) => {
  const { pathname } = new URL(request.url)
  if (pathname === '/url') return new Response(request.url)
  if (pathname === '/echo') return request.text().then((text) => new Response(text))
  if (pathname === '/events')
    return new Response(new ReadableStream(), { headers: { 'content-type': 'text/event-stream' } })
  return respond(request, app, { document })
}) satisfies Answer
