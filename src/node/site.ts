// The server of a production build.
import { readFileSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import { join } from 'node:path'
import { escapeHtml } from '../server/escape'
import { closeWhenAnswered } from './closing'
import type { Compressed } from './compressed'
import { serveFiles } from './files'
import { createListener, type ListenerOptions, originOf } from './listener'
import { type LazyFiles, lazyFilesOf, type Rendered, templateOf } from './template'
import { onWebSocket, type Upgrade, upgradeListener } from './upgrade'

/** The default export of an app's server module. `document` is for `respond`. */
export type Answer = (
  request: Request,
  site: { readonly document: (rendered: Rendered) => Promise<string> },
) => Response | Promise<Response>

export interface ServerModule {
  readonly default: Answer
  readonly upgrade?: Upgrade
}

/** What the browser's build tells the server. It is the file `ASSETS` in that build. */
export interface Assets {
  readonly base: string
  /** The files whose names have a hash of their content. */
  readonly hashed: readonly string[]
  /** The scripts and style sheets of each lazy module, by its source file. */
  readonly lazy: Readonly<Record<string, readonly string[]>>
  /** The URLs that Vite's `renderBuiltUrl` gave to those files. */
  readonly urls?: Readonly<Record<string, string>>
  readonly compressed?: Readonly<Record<string, Compressed>>
}

export const ASSETS = '.vite/ulmus.json'

export function checked(module: Partial<ServerModule>): ServerModule {
  if (typeof module.default === 'function') return module as ServerModule
  throw new TypeError(
    'The server module needs a default export that answers a request, such as (request, { document }) => respond(request, app, { document }).',
  )
}

/** Makes the server of a build whose browser half is in `folder`. The Vite plugin writes the call. */
export function createSite(
  folder: string,
  module: ServerModule,
  lazy: LazyFiles,
  options: ListenerOptions = {},
): Server {
  const { default: answer, upgrade } = checked(module)
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8')
  const fill = templateOf(read('index.html'))
  const assets = JSON.parse(read(ASSETS)) as Assets
  const serveFile = serveFiles(
    folder,
    new Set(assets.hashed),
    new Map(Object.entries(assets.compressed ?? {})),
  )
  const prefix = new URL(assets.base, 'http://localhost').pathname

  const linkTo = (name: string): string =>
    `<link rel="${name.endsWith('.css') ? 'stylesheet' : 'modulepreload'}" crossorigin href="${escapeHtml(assets.urls?.[name] ?? assets.base + encodeURI(name))}">`
  const document = async (rendered: Rendered): Promise<string> => {
    const names = new Set(lazyFilesOf(rendered, lazy).flatMap((file) => assets.lazy[file] ?? []))
    return fill(rendered, [...names].map(linkTo))
  }

  const server = createServer(
    createListener(async (request) => {
      const { pathname } = new URL(request.url)
      const file =
        pathname.startsWith(prefix) && (await serveFile(request, pathname.slice(prefix.length)))
      return file || answer(request, { document })
    }, options),
  )
  if (upgrade) onWebSocket(server, upgradeListener(upgrade, originOf(options)))
  closeWhenAnswered(server)
  return server
}
