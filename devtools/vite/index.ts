import type { Plugin } from 'vite'
import { relayAgent } from './agent-relay'
import { createClient } from './client'
import { devServer } from './dev-server'
import { CLIENT, instrument, mayMatter, type Node } from './instrument'
import { lazyImports } from './lazy-imports'
import { serverBuild } from './server-build'
import { bundlingSettings, jsxSettings } from './settings'

function browserPlugin(): Plugin {
  let addsTools = false
  let isBuild = false

  return {
    name: 'ulmus',
    // By then other plugins have said what they want for JSX, and every module is JavaScript.
    enforce: 'post',

    config(config, { command }) {
      const hasOxc = 'rolldownVersion' in (this?.meta ?? {})
      const jsx = jsxSettings(config, hasOxc)
      if (command !== 'serve') return jsx
      return {
        ...jsx,
        optimizeDeps: { ...jsx.optimizeDeps, ...bundlingSettings(config).optimizeDeps },
      }
    },

    configResolved({ command, isProduction, plugins }) {
      const isTest = plugins.some(({ name }) => /^vitest(:|$)/.test(name))
      isBuild = command === 'build'
      addsTools = command === 'serve' && !isProduction && !isTest
    },

    configureServer: (vite) => (addsTools ? relayAgent(vite) : undefined),

    resolveId: (id) => (id === CLIENT ? `\0${CLIENT}` : undefined),

    load: (id) =>
      id === `\0${CLIENT}`
        ? `import * as tools from 'ulmus/devtools'\nexport default (${createClient})(tools, import.meta.hot)\n`
        : undefined,

    transform(code, id, options) {
      // In a build, Vite makes an empty module of a missing peer, and then misses its exports.
      const peer = isBuild && /^\0?__vite-optional-peer-dep:(.+):ulmus\b/.exec(id)?.[1]
      if (peer) this.error(`This part of Ulmus needs ${peer}. Run: npm install ${peer}`)
      if (!addsTools || options?.ssr || id.includes('/node_modules/') || !mayMatter(code)) return
      return instrument(code, id, this.parse(code) as unknown as Node)
    },
  }
}

/** It names nothing of Vite's, so it fits every version of it. */
interface AnyPlugin {
  readonly name: string
}

/**
 * The Vite plugin. It sets up JSX, and in development gives every root component hot reload that
 * keeps its state, the panel and Redux DevTools. A build, a server and Vitest get only the JSX.
 *
 * @example
 * export default defineConfig({ plugins: [ulmus()] })
 */
export function ulmus(): AnyPlugin
/**
 * The same, for an app that renders on the server. `server` is the path, from Vite's root, of a module
 * whose default export is an `Answer`. A build then also makes a Node server.
 *
 * @example
 * export default defineConfig({ plugins: [ulmus({ server: 'src/server.ts' })] })
 */
export function ulmus(options: { readonly server: string }): AnyPlugin[]
export function ulmus({ server }: { readonly server?: string } = {}): AnyPlugin | AnyPlugin[] {
  if (server === undefined) return browserPlugin()
  if (typeof server !== 'string')
    throw new TypeError(`server is ${server}. Give a module's path, such as 'src/server.ts'.`)
  const lazyOf = new Map<string, ReadonlySet<string>>()
  return [browserPlugin(), lazyImports(lazyOf), devServer(server, lazyOf), serverBuild(server)]
}
