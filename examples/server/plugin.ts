import type { Plugin } from 'vite'
import { createListener } from 'ulmus/node'

/** Answers for the pages and the API under /server/. Vite serves the modules there. */
export const serverRendering = (): Plugin => ({
  name: 'server-rendering',
  configureServer(server) {
    const listener = createListener(async (request) =>
      (await server.ssrLoadModule('/server/respond.ts')).answer(request),
    )
    server.middlewares.use((request, response, next) => {
      const [path] = (request.url ?? '').split('?')
      if (/^\/server($|\/)/.test(path) && !/\.[jt]s$/.test(path)) listener(request, response)
      else next()
    })
  },
})
