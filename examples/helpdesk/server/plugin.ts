import { createListener } from 'ulmus/node'
import { liveServer } from 'ulmus/testing'
import type { Plugin, PreviewServer, ViteDevServer } from 'vite'
import { model } from './api'
import { reportsAt } from './reports'

/** Serves the API and the reports under `base`, and the app's one page at every other address there. */
export function helpdeskServer(base = ''): Plugin {
  function serve({ middlewares }: ViteDevServer | PreviewServer): void {
    const api = createListener(liveServer(model).fetch)
    const reports = createListener(reportsAt(`${base}/reports`))
    middlewares.use((request, response, next) => {
      const { url = '', headers } = request
      if (url.startsWith(`${base}/api/`)) return api(request, response)
      // In development the source's own folder `reports` is served at the same path.
      if (url.replace(/\/\d+$/, '') === `${base}/reports`) return reports(request, response)
      const isInside = url.startsWith(base) && /^($|[/?])/.test(url.slice(base.length))
      if (isInside && headers.accept?.includes('text/html')) request.url = `${base}/index.html`
      next()
    })
  }
  return { name: 'helpdesk', configureServer: serve, configurePreviewServer: serve }
}
