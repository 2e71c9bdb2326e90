import { launchBrowser } from '../scripts/launch-browser.js'
import { bundle } from './bundle.js'
import { median, printTable } from './statistics.js'

const SIZES = [1000, 10_000, 100_000]
const MAX_ROUNDS = 5

const SCRIPT = `
  import { createElmishRootComponent, Effect, flush, m, render } from 'ulmus'
  const changes = {
    reverse: (keys) => keys.toReversed(),
    shuffle: (keys) => keys.map((key) => (key * 7919) % keys.length),
    'prepend as many': (keys) => [...keys.map((key) => -key - 1), ...keys],
    'nine in ten to holes': (keys) => keys.map((key) => (key % 10 ? null : key)),
  }
  const root = document.body.appendChild(Object.assign(document.createElement('div'), { hidden: true }))
  const view = (keys) => keys.map((key) => key !== null && m('i', { key }, key))
  const dispatches = []
  const Slot = createElmishRootComponent({
    init: () => [{ shown: false }, Effect.none()],
    update: () => [{ shown: true }, Effect.none()],
    view: ({ id, shown, dispatch }) => ((dispatches[id] = dispatch), shown && m('i', id)),
  })
  function fill(size) {
    const keys = [...Array(size).keys()]
    render(root, null)
    render(root, keys.map((id) => m(Slot, { id })))
    for (const id of changes.shuffle(keys)) dispatches[id]('show')
    const start = performance.now()
    flush()
    const time = performance.now() - start
    if (root.textContent !== keys.join('')) throw new Error('The DOM is wrong')
    return (time / size) * 1000
  }
  window.names = [...Object.keys(changes), 'fill empty root components']
  window.measure = (name, size) => {
    if (!changes[name]) return fill(size)
    const keys = [...Array(size).keys()]
    const next = changes[name](keys)
    const repeats = ${SIZES.at(-1)} / size
    let time = 0
    for (let turn = 0; turn < repeats; turn++) {
      render(root, null)
      render(root, view(keys))
      const start = performance.now()
      render(root, view(next))
      time += performance.now() - start
    }
    if (root.textContent !== next.join('')) throw new Error('The DOM is wrong')
    return (time / repeats / size) * 1000
  }`

export async function run({ rounds }) {
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    await page.addScriptTag({ content: await bundle(SCRIPT, { format: 'iife' }) })
    const rows = []
    for (const name of await page.evaluate(() => window.names)) {
      const row = [name]
      for (const size of SIZES) {
        const times = []
        while (times.length < Math.min(rounds, MAX_ROUNDS))
          times.push(await page.evaluate((args) => window.measure(...args), [name, size]))
        row.push(median(times).toFixed(2))
      }
      rows.push(row)
    }
    printTable('Lists: script time for each child', [
      ['µs', ...SIZES.map((size) => size.toLocaleString('en'))],
      ...rows,
    ])
  } finally {
    await browser.close()
  }
}
