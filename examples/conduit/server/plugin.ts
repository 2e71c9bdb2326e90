import type { Plugin } from 'vite'
import { createListener } from 'ulmus/node'

/** Serves the API and the app's page under /conduit, among the other examples. */
export const conduitServer = (): Plugin => ({
  name: 'conduit',
  configureServer(server) {
    const api = createListener(async (request) =>
      (await server.ssrLoadModule('/conduit/server/index.ts')).api(request),
    )
    server.middlewares.use((request, response, next) => {
      const { url = '', headers } = request
      if (url.startsWith('/conduit/api/')) return api(request, response)
      if (headers.accept?.includes('text/html') && /^\/conduit($|[/?])/.test(url)) {
        request.url = '/conduit/index.html'
      }
      next()
    })
  },
})
