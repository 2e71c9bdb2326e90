import { createRequire } from 'node:module'
import { compile } from 'svelte/compiler'
import { vi } from 'vitest'

/** Svelte and `ulmus/svelte`, for a browser or a server, with these components compiled for it. */
export async function loadSvelte(generate: 'client' | 'server', sources: Record<string, string>) {
  // esbuild refuses to load while the global Uint8Array is jsdom's.
  vi.stubGlobal('Uint8Array', new TextEncoder().encode().constructor)
  const { build } = await import('esbuild')
  const resolveDir = import.meta.dirname
  const contents = [
    `export * from 'ulmus/svelte'`,
    `export * from '${generate === 'client' ? 'svelte' : 'svelte/server'}'`,
    `export { SvelteMap } from 'svelte/reactivity'`,
    ...Object.keys(sources).map((name) => `export { default as ${name} } from './${name}.svelte'`),
  ].join('\n')
  const { outputFiles } = await build({
    stdin: { resolveDir, contents },
    tsconfig: `${resolveDir}/../../tsconfig.json`,
    bundle: true,
    write: false,
    format: 'cjs',
    platform: generate === 'client' ? 'browser' : 'node',
    conditions: ['development'],
    plugins: [
      {
        name: 'svelte',
        setup(build) {
          build.onResolve({ filter: /\.svelte$/ }, ({ path }) => ({ path, namespace: 'svelte' }))
          build.onLoad({ filter: /./, namespace: 'svelte' }, ({ path }) => {
            const { js } = compile(sources[path.slice(2, -7)], { generate, runes: true })
            return { contents: js.code, resolveDir }
          })
        },
      },
    ],
  })
  vi.unstubAllGlobals()
  const module = { exports: {} as any }
  new Function('module', 'require', outputFiles[0].text)(module, createRequire(import.meta.url))
  return module.exports
}
