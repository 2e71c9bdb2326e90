import type { Plugin } from 'vite'
import { createListener } from 'ulmus/node'
import type * as Live from './live'

/** Serves the API and the app's page under /board, among the other examples. It is not rendered on the server there. */
export const boardServer = (): Plugin => ({
  name: 'board',
  configureServer(server) {
    const live = () => server.ssrLoadModule('/board/server/live.ts') as Promise<typeof Live>
    const api = createListener(async (request) => (await live()).api.fetch(request))
    server.httpServer?.on('upgrade', async (incoming, socket, head) => {
      if (incoming.url !== '/board/api/events') return
      const headers = { cookie: incoming.headers.cookie ?? '' }
      const request = new Request(`http://localhost${incoming.url}`, { headers })
      ;(await live()).upgrade(request, { incoming, socket, head })
    })
    server.middlewares.use((request, response, next) => {
      const { url = '', headers } = request
      if (url.startsWith('/board/api/')) return api(request, response)
      if (headers.accept?.includes('text/html') && /^\/board($|[/?])/.test(url))
        request.url = '/board/index.html'
      next()
    })
  },
})
