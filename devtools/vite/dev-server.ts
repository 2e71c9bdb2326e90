// Lets the app's server module answer in development, with the code as it is after each edit.
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import type { Plugin, ViteDevServer } from 'vite'
import { requestOf, send, signalOf } from '../../src/node/listener'
import { checked, type ServerModule } from '../../src/node/site'
import { type LazyFiles, lazyFilesOf, type Rendered, templateOf } from '../../src/node/template'
import { upgradeListener } from '../../src/node/upgrade'
import { stylesOf } from './dev-styles'
import { LAZY } from './lazy-imports'

type LazyOf = ReadonlyMap<string, ReadonlySet<string>>

/** The URLs of the page's own module scripts. */
const scriptsIn = (html: string): string[] =>
  [...html.matchAll(/<script\b(?=[^>]*\btype=["']?module)[^>]*\bsrc=["']?([^"'\s>]+)/gi)]
    .map(([, src]) => new URL(src, 'file:///'))
    .flatMap(({ protocol, host, pathname }) => (protocol === 'file:' && !host ? pathname : []))

async function documentOf(
  vite: ViteDevServer,
  url: string,
  rendered: Rendered,
  lazyOf: LazyOf,
): Promise<string> {
  const { root } = vite.config
  const html = await readFile(resolve(root, 'index.html'), 'utf8')
  const fill = templateOf(await vite.transformIndexHtml('/index.html', html, url))
  const { lazy } = (await vite.ssrLoadModule(LAZY)) as { lazy: LazyFiles }
  const pages = lazyFilesOf(rendered, lazy).map((name) =>
    name.startsWith('../') ? `/@fs/${resolve(root, name).replace(/^\//, '')}` : `/${name}`,
  )
  const urls = [...scriptsIn(html), ...pages]
  return fill(rendered, await stylesOf(vite.environments.client, urls, lazyOf))
}

export const devServer = (entry: string, lazyOf: LazyOf): Plugin => ({
  name: 'ulmus:dev-server',
  config: () => ({ appType: 'custom' }),

  configureServer(vite) {
    const load = async (): Promise<ServerModule> =>
      checked(await vite.ssrLoadModule(resolve(vite.config.root, entry)))

    const onUpgrade = upgradeListener(async (request, connection) => {
      const { upgrade } = await load()
      await upgrade?.(request, connection)
    })
    vite.httpServer?.on('upgrade', (incoming, socket, head) => {
      const isVites = /^vite-(hmr|ping)$/.test(incoming.headers['sec-websocket-protocol'] ?? '')
      if (!isVites) void onUpgrade(incoming, socket, head)
    })

    // Returned, so that it comes after Vite's own middleware, which serves the modules.
    return () =>
      vite.middlewares.use(async (incoming, outgoing, next) => {
        // Vite has taken the base path off.
        const url = (incoming.url = incoming.originalUrl!)
        const signal = signalOf(outgoing)
        try {
          const { default: answer } = await load()
          const document = (rendered: Rendered): Promise<string> =>
            documentOf(vite, url, rendered, lazyOf)
          await send(await answer(requestOf(incoming, signal), { document }), outgoing)
        } catch (error) {
          if (signal.aborted || outgoing.headersSent) return void outgoing.destroy()
          if (error instanceof Error) vite.ssrFixStacktrace(error)
          next(error)
        }
      })
  },
})
