import { expect, test } from 'vitest'
import { bundle, bundleFile, firstLoadSize, gzippedSize, importBundled } from '../bench/bundle.js'

const tableApp = () => bundleFile('table/apps/ulmus-each.js')
const exporting = (names: string) => () => bundle(`export { ${names} } from 'ulmus'`)

const STACK = `
  export { compose, createElmishRootComponent, Effect, m, mount, Sub } from 'ulmus'
  export { createData, resource, write } from 'ulmus/data'
  export { createForm } from 'ulmus/form'
  export { createPages } from 'ulmus/pages'
  export { createRouter } from 'ulmus/router'`

test.each([
  ['the benchmark’s table app', 12_900, tableApp],
  ['the runtime', 2250, exporting('Effect, runProgram')],
  ['the renderer', 9300, exporting('m, mount')],
  ['the stack of renderer, compose, router, pages, data and forms', 51_798, () => bundle(STACK)],
])('%s is at most %i bytes, gzipped', async (_, limit, make) => {
  expect(gzippedSize(await make())).toBeLessThanOrEqual(limit)
})

test('the provider and its hooks add at most 1,500 bytes to the rest of ulmus/react, gzipped', async () => {
  const sizeWith = async (names: string) =>
    gzippedSize(await bundle(`export { ${names} } from 'ulmus/react'`, { external: ['react'] }))
  expect(
    (await sizeWith('useProgram, createProvider')) - (await sizeWith('useProgram')),
  ).toBeLessThanOrEqual(1500)
})

test('until there is something to report, the reporter adds at most 1,500 bytes, gzipped', async () => {
  const app = "export { createElmishRootComponent, mount } from 'ulmus'"
  const reporting = `${app}; export { insertReporter } from 'ulmus/report'`
  expect((await firstLoadSize(reporting)) - (await firstLoadSize(app))).toBeLessThanOrEqual(1500)
})

test('only an app with an outbox ships its check for a portal’s page', async () => {
  const message = 'was answered from elsewhere'
  expect(await bundle("export * from 'ulmus/http'")).not.toContain(message)
  expect(await bundle("export * from 'ulmus/offline'")).toContain(message)
})

test('in production, an error leaves out its advice and still names its cause', async () => {
  const { createData, createRouter, resource } = await importBundled(STACK)
  const router = createRouter({ routes: { home: '/' } })
  const post = resource('post', async () => 1)
  const fails = (act: () => unknown, message: string) => expect(act).toThrow(new TypeError(message))
  fails(() => router.href({ name: 'hom' }), 'There is no route named "hom".')
  fails(() => router.href({ url: '//a' }), '"//a" is not a URL of this app.')
  fails(() => createData({}).init(post.set(1, 1)), 'The data has nothing named "post".')
  fails(() => post.of(/a/), 'The input of post is not plain data.')
})
