import { expect, test } from 'vitest'
import { bundle, bundleFile, gzippedSize } from '../bench/bundle.js'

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
