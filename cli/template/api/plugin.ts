import type { IncomingMessage, ServerResponse } from 'node:http'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Connect, Plugin } from 'vite'
import { server } from './server.ts'

/** Slow enough for the loading states to be seen. */
const LATENCY = 200

/** Serves the stand-in API under /api, for `npm run dev` and `npm run preview`. */
export function standInApi(): Plugin {
  const state = server.init()

  async function answer(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const { method, url } = incoming
    const body = (await text(incoming)) || undefined
    const request = new Request(`http://localhost/api${url}`, { method, body })
    const response = await server.fetch(request, state)
    await sleep(LATENCY)
    outgoing.writeHead(response.status, Object.fromEntries(response.headers))
    outgoing.end(await response.text())
  }

  function serve({ middlewares }: { middlewares: Connect.Server }): void {
    middlewares.use('/api', (incoming, outgoing, next) => answer(incoming, outgoing).catch(next))
  }

  return { name: 'stand-in-api', configureServer: serve, configurePreviewServer: serve }
}
