import { launchBrowser } from '../scripts/launch-browser.js'
import { bundle } from './bundle.js'
import { median, printTable } from './statistics.js'

const CASES = [
  ['each', 100],
  ['windowed', 100],
  ['windowed', 100_000],
]

const SCRIPT = `
  import { each, flush, m, render } from 'ulmus'
  import { windowed } from 'ulmus/virtual'
  const root = document.body.appendChild(document.createElement('div'))
  root.style = 'width: 400px; height: 600px; overflow: auto'
  const keyOf = (item) => item.id
  const row = ({ id, text }) => m('div', m('strong', 'Row ', id), m('p', text), m('button', 'Star'))
  const lists = {
    each: (items) => each(items, keyOf, row),
    windowed: (items) => windowed(items, keyOf, row, { estimate: 110 }),
  }
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
  const data = {}
  window.measure = async (name, length) => {
    const items = (data[length] ??= Array.from({ length }, (_, id) => ({
      id,
      text: 'The crown is full and even. '.repeat(1 + ((id * 7) % 5)),
    })))
    render(root, null)
    await frame()
    const start = performance.now()
    render(root, lists[name](items))
    flush()
    const height = root.scrollHeight
    const time = performance.now() - start
    if (height < length * 50 || !root.textContent.includes('Row 5')) throw new Error('The DOM is wrong')
    return time
  }`

export async function run({ rounds }) {
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    await page.addScriptTag({ content: await bundle(SCRIPT, { format: 'iife' }) })
    const times = CASES.map(() => [])
    for (let round = 0; round < rounds; round++) {
      for (const [index, args] of CASES.entries())
        times[index].push(await page.evaluate((args) => window.measure(...args), args))
    }
    const medians = times.map(median)
    printTable('Windowed list: first draw of rows of varying height, with measuring and layout', [
      ['', 'ms', '× each, 100', '× windowed, 100'],
      ...CASES.map(([name, size], index) => [
        `${name}, ${size.toLocaleString('en')} rows`,
        ...[1, medians[0], medians[1]].map((unit) => (medians[index] / unit).toFixed(2)),
      ]),
    ])
  } finally {
    await browser.close()
  }
}
