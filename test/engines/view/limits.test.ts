import { expect, test } from 'vitest'
import { useViews } from '../../support/engines/views'

declare const m, bind, redraw, render, mount, root, run, dispatch, log
const { start, skipIn } = useViews()

test('100,000 children are created, reversed, shuffled, prepended and holed', async () => {
  const page = await start(() => {
    root.hidden = true
    const ids = [...Array(100_000).keys()]
    const lists = [
      ids,
      ids.toReversed(),
      ids.map((n) => (n * 7919) % ids.length),
      [-1, ...ids],
      ids.map((n) => (n % 50 ? null : n)),
      ids,
      [],
    ]
    for (const list of lists) {
      render(
        root,
        list.map((key) => key !== null && m('i', { key }, `${key} `)),
      )
      log.push(root.textContent === list.map((key) => (key === null ? '' : `${key} `)).join(''))
    }
  })
  expect(await page.evaluate(() => log)).toEqual(Array(7).fill(true))
})

test.each(['development', 'production'])(
  'the deepest view works, and one level more is refused (%s)',
  async (mode) => {
    const page = await start(
      () => {
        root.hidden = true
        const Box = { view: ({ attrs }) => attrs.inner }
        const wrappers = [
          (inner) => m('b', inner),
          (inner) => m(Box, { inner }),
          (inner) => m('b', { key: Math.random() }, Array(9).fill(null).with(8, inner)),
        ]
        for (const wrap of wrappers) {
          const nest = (depth, inner) => (depth ? [...Array(depth)].reduce(wrap, inner) : inner)
          for (const text of ['a', 'b']) render(root, nest(1024, text))
          log.push(root.textContent)
          try {
            render(root, nest(1025, 'c'))
          } catch (error: any) {
            log.push(/1024 levels|too deep/.test(error.message))
          }
          render(root, null)
        }
      },
      null,
      mode,
    )
    expect(await page.evaluate(() => log)).toEqual(['b', true, 'b', true, 'b', true])
  },
)

test('mounting and removing 10,000 times leaks no node or listener', async () => {
  skipIn(['firefox', 'webkit'], "Only Chromium's protocol counts nodes and listeners.")
  const page = await start(() => {})
  const countAfter = async (times) => {
    await page.evaluate(async (times) => {
      while (times--) {
        run({ n: 0 }, ({ n }) =>
          m(
            'form',
            { onsubmit() {} },
            m(
              'input',
              bind.text('a', () => {}),
            ),
            m('b', { onclick: () => dispatch({ n: 1 }) }, n),
          ),
        )
        root.querySelector('b').click()
        redraw()
        await null
        mount(root, null)
      }
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
    }, times)
    for (let round = 0; round < 2; round++) await page.protocol('HeapProfiler.collectGarbage')
    const { nodes, jsEventListeners } = await page.protocol('Memory.getDOMCounters')
    return { nodes, jsEventListeners }
  }
  const baseline = await countAfter(1)
  expect(await countAfter(10_000)).toEqual(baseline)
})
