import { bundle, bundleFile, gzippedSize } from './bundle.js'
import { printTable } from './statistics.js'

const EXTERNAL = { external: ['react', 'mithril', 'vue', 'svelte'] }

const BUNDLES = {
  '`runProgram` and `Effect`': () => bundle(`export { Effect, runProgram } from 'ulmus'`),
  '`m` and `mount`': () => bundle(`export { m, mount } from 'ulmus'`),
  'all of `ulmus`': () => bundle(`export * from 'ulmus'`),
  'renderer, store, `compose`, router, pages, data and forms': () =>
    bundle(`
      export { compose, createElmishRootComponent, Effect, m, mount, Sub } from 'ulmus'
      export { createData, resource, write } from 'ulmus/data'
      export { createForm } from 'ulmus/form'
      export { createPages } from 'ulmus/pages'
      export { createRouter } from 'ulmus/router'`),
  '`ulmus/react` and `Effect`': () =>
    bundle(`export * from 'ulmus/react'; export { Effect } from 'ulmus'`, EXTERNAL),
  '`ulmus/vue` and `Effect`': () =>
    bundle(`export * from 'ulmus/vue'; export { Effect } from 'ulmus'`, EXTERNAL),
  '`ulmus/svelte` and `Effect`': () =>
    bundle(`export * from 'ulmus/svelte'; export { Effect } from 'ulmus'`, EXTERNAL),
  '`ulmus/mithril` and `Effect`': () =>
    bundle(`export * from 'ulmus/mithril'; export { Effect } from 'ulmus'`, EXTERNAL),
  '`ulmus/compat`': () => bundle(`export { default } from 'ulmus/compat'`),
  'the like button, a custom element': () => bundleFile('../examples/like/main.ts'),
}

export async function run() {
  const rows = []
  for (const [name, make] of Object.entries(BUNDLES))
    rows.push([name, (gzippedSize(await make()) / 1000).toFixed(2)])
  printTable('Size of a production bundle', [['', 'kB, gzipped'], ...rows])
}
