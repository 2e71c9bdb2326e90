import { expect, test } from 'vitest'
import { bundle, bundleFile, firstLoadSize, gzippedSize } from '../bench/bundle.js'

const tableApp = () => bundleFile('table/apps/ulmus-each.js')
const exporting = (names: string) => () => bundle(`export { ${names} } from 'ulmus'`)

test.each([
  ['the benchmark’s table app', 12_900, tableApp],
  ['the runtime', 2250, exporting('Effect, runProgram')],
  ['the renderer', 9300, exporting('m, mount')],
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
