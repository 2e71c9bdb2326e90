import { createRequire } from 'node:module'
import { vi } from 'vitest'
import { pause } from './programs'

/** One major version of React, with its own react-dom and its own copy of `ulmus/react`. */
export async function loadReact(major: 18 | 19) {
  // esbuild refuses to load while the global Uint8Array is jsdom's.
  vi.stubGlobal('Uint8Array', new TextEncoder().encode().constructor)
  const { build } = await import('esbuild')
  const { outputFiles } = await build({
    stdin: {
      resolveDir: import.meta.dirname,
      contents: `export * from 'ulmus/react'
    export { default as React } from 'react'
    export { createRoot, hydrateRoot } from 'react-dom/client'
    export { renderToString } from 'react-dom/server'`,
    },
    tsconfig: `${import.meta.dirname}/../../tsconfig.json`,
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'node',
    alias: major === 18 ? { react: 'react-18', 'react-dom': 'react-dom-18' } : {},
  })
  vi.unstubAllGlobals()
  const module = { exports: {} as any }
  new Function('module', 'require', outputFiles[0].text)(module, createRequire(import.meta.url))
  const { React } = module.exports
  if (parseInt(React.version) !== major) throw new Error(`Loaded React ${React.version}.`)

  /** Does the work, and lets React and the promises that follow from it finish. */
  const step = async (work: () => unknown = () => {}) => {
    Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })
    await React.act(async () => {
      work()
      await pause()
    })
    await pause()
    // Files share a worker, and the next may not use `act`.
    Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: undefined })
  }
  return { ...module.exports, h: React.createElement, step }
}
