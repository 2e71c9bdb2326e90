// Lets the app's server module answer in development, with the code as it is after each edit.
import { readFile } from 'node:fs/promises'
import type { IncomingMessage } from 'node:http'
import { resolve } from 'node:path'
import type { Plugin, ServerOptions, ViteDevServer } from 'vite'
import { exchange, originOf } from '../../src/node/listener'
import { checked, type ServerModule } from '../../src/node/site'
import { type LazyFiles, lazyFilesOf, type Rendered, templateOf } from '../../src/node/template'
import { onWebSocket, upgradeListener } from '../../src/node/upgrade'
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

/** Whether Vite takes this WebSocket, for hot reload or for an entry of `server.proxy`. */
function isVites({ url = '', headers }: IncomingMessage, { proxy = {} }: ServerOptions): boolean {
  if (/^vite-(hmr|ping)$/.test(headers['sec-websocket-protocol'] ?? '')) return true
  return Object.entries(proxy).some(([path, entry]) => {
    const { ws, target } = typeof entry === 'string' ? { ws: false, target: entry } : entry
    const matches = path.startsWith('^') ? new RegExp(path).test(url) : url.startsWith(path)
    return matches && (ws || /^wss?:/.test(String(target)))
  })
}

export const devServer = (entry: string, lazyOf: LazyOf): Plugin => ({
  name: 'ulmus:dev-server',
  config: () => ({ appType: 'custom' }),

  configureServer(vite) {
    const origin = originOf({ origin: process.env.ORIGIN || undefined })
    const load = async (): Promise<ServerModule> =>
      checked(await vite.ssrLoadModule(resolve(vite.config.root, entry)))

    const onUpgrade = upgradeListener(async (request, connection) => {
      const { upgrade } = await load()
      await upgrade?.(request, connection)
    }, origin)
    if (vite.httpServer) {
      onWebSocket(
        vite.httpServer,
        (incoming, socket, head) =>
          isVites(incoming, vite.config.server) || onUpgrade(incoming, socket, head),
      )
    }

    // Returned, so that it comes after Vite's own middleware, which serves the modules.
    return () =>
      vite.middlewares.use(async (incoming, outgoing, next) => {
        // Vite has taken the base path off.
        const url = (incoming.url = incoming.originalUrl!)
        const document = (rendered: Rendered): Promise<string> =>
          documentOf(vite, url, rendered, lazyOf)
        const answer = async (request: Request): Promise<Response> =>
          (await load()).default(request, { document })
        for (const [name, value] of Object.entries(vite.config.server.headers ?? {}))
          if (value !== undefined) outgoing.setHeader(name, value)
        try {
          await exchange(incoming, outgoing, answer, origin)
        } catch (error) {
          if (error instanceof Error) vite.ssrFixStacktrace(error)
          if (!outgoing.headersSent) return next(error)
          console.error(error)
          outgoing.destroy()
        }
      })
  },
})
