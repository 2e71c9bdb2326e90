// Runs in the page, ahead of the app.

import { collect } from './collect.js'

// Mithril and Hyperapp wait for a frame. That wait is not work, so it is made a microtask.
window.requestAnimationFrame = (callback) => (queueMicrotask(callback), 1)

export function install({ operations, check }) {
  async function timed(element, layout) {
    const start = performance.now()
    element.click()
    for (let turn = 0; turn < 4; turn++) await null
    if (layout) void document.body.offsetHeight
    const time = performance.now() - start
    if (!check()) throw new Error('The DOM is wrong')
    return time
  }

  window.operationNames = Object.keys(operations)

  /** The time of one operation, straight after a collection, in ms. */
  window.measure = async (name, layout, collection) => {
    const { prepare, step } = operations[name]
    document.getElementById('app').hidden = !layout
    await timed(prepare(), layout)
    collect(collection)
    const time = await timed(step(), layout)
    // Hidden again, so that this page does not paint while the next one is timed.
    document.getElementById('app').hidden = true
    return time
  }
}
