import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { bundle } from '../../support/bundle'

// fast-check 5 needs the iterator helpers of Node 22, which Node 20 has behind a flag.
const flags = 'Iterator' in globalThis ? [] : ['--harmony-iterator-helpers']

test.for([
  ['3', 'fast-check-3'],
  ['4', 'fast-check'],
  ['5', 'fast-check-5'],
])('an Arbitrary of fast-check %s gives actions, and they shrink', async ([major, name]) => {
  const input = await bundle(
    `import * as fc from 'fast-check'
    import { explore } from 'ulmus/explore'
    const program = { init: () => [undefined, []], update: (_, action) => [action, []] }
    function storyOf(actions, isRight) {
      try {
        explore(program, { actions, seed: 1, invariant: (one) => one === undefined || isRight(one) })
        return []
      } catch (error) {
        return error.message.match(/app[.]send.*/g) ?? error.stack
      }
    }
    console.log(JSON.stringify([
      fc.__version.split('.')[0],
      storyOf(fc.nat(10_000), (count) => count < 500),
      storyOf(fc.record({ list: fc.array(fc.boolean()) }), ({ list }) => list.length < 2),
      storyOf(fc.maxSafeNat(), (count) => count < 2 ** 40),
      storyOf(fc.double({ min: -8, max: 8, noNaN: true }), (size) => size > -2),
      storyOf(fc.double({ min: 1, max: 2, noNaN: true }), (size) => size >= 1 && size <= 2),
      storyOf(fc.bigInt({ min: 0n, max: 2n ** 80n }).map(String), (text) => text.length < 23),
      storyOf(fc.nat(5).chain((least) => fc.integer({ min: least, max: 9 })), (count) => count < 9),
    ]))`,
    { alias: { 'fast-check': name }, platform: 'node' },
  )
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, '--input-type=module'], {
    input,
    encoding: 'utf8',
  })
  expect(stderr).toBe('')
  expect(JSON.parse(stdout)).toEqual([
    major,
    ['app.send(500)'],
    ['app.send({ list: [false, false] })'],
    [`app.send(${2 ** 40})`],
    ['app.send(-2)'],
    [],
    [`app.send('${10n ** 22n}')`],
    ['app.send(9)'],
  ])
})
