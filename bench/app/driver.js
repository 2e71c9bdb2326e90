// Runs in the page, ahead of the app: a server in memory, and what a user does with a list of items.
import { collect } from '../collect.js'

const itemOf = (id) => ({ id, title: `Item ${id}`, liked: false })
let items = []
let typed = ''
let shown = 'items'

/** The unanswered calls. A reply is parsed before the clock starts, as that is the same for every app. */
const calls = []
const call = (answer) => new Promise((resolve) => calls.push({ resolve, answer }))
window.api = {
  getItems: () => call(() => JSON.parse(JSON.stringify(items))),
  putLike: () => call(() => null),
}

function reply() {
  if (calls.length !== 1) throw new Error(`The app has made ${calls.length} calls, and not one`)
  const { resolve, answer } = calls.pop()
  const value = answer()
  return () => resolve(value)
}

const find = (selector) => document.querySelector(selector)
const change = (index, fields) => (items = items.with(index, { ...items[index], ...fields }))
const nextTask = () => new Promise((done) => setTimeout(done))

async function until(isDone) {
  const deadline = performance.now() + 20_000
  while (!isDone()) {
    if (performance.now() > deadline) throw new Error('The app has not drawn its list')
    await nextTask()
  }
}

function go(page) {
  shown = page
  const link = find(`nav a[href="${page === 'items' ? '/' : '/about'}"]`)
  return () => link.click()
}

/** Each prepares a step, and returns it. They run in this order, and each leaves the app for the next. */
const operations = {
  keystroke() {
    const input = find('input')
    typed = typed.length < 20 ? `${typed}e` : 'e'
    // React ignores a value that was set through the element's own property.
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, typed)
    return () => input.dispatchEvent(new InputEvent('input', { bubbles: true }))
  },
  'optimistic edit'() {
    const index = items.length / 2
    change(index, { liked: !items[index].liked })
    const button = find(`li:nth-child(${index + 1}) button`)
    return () => button.click()
  },
  async reply() {
    // The write is answered, and so the app reads the list again.
    reply()()
    await nextTask()
    change(3, { title: `${items[3].title}!` })
    return reply()
  },
  'leave the list': () => go('about'),
  'return to the list': () => go('items'),
}

/** Reads markup, because walking the nodes would make their wrapper objects for the app. */
function check() {
  const row = ({ title, liked }) =>
    `<li><span>${title}</span><button>${liked ? 'Liked' : 'Like'}</button></li>`
  const html = shown === 'items' ? `<ul>${items.map(row).join('')}</ul>` : '<h1>About</h1>'
  if (find('main').innerHTML !== html || find('output').textContent !== typed)
    throw new Error('The DOM is wrong')
}

/** More than any of the apps needs. The check follows at once, so nothing that it sees is left out. */
const MICROTASKS = 60

window.operationNames = Object.keys(operations)

/** Answers the app's first read with this many items. */
window.load = async (count) => {
  find('#app').hidden = true
  items = Array.from({ length: count }, (_, id) => itemOf(id))
  await until(() => calls.length)
  reply()()
  await until(() => find('li'))
  check()
}

/** The time of one operation, straight after a collection, in ms. */
window.measure = async (name, _layout, collection) => {
  const step = await operations[name]()
  collect(collection)
  const start = performance.now()
  step()
  for (let turn = 0; turn < MICROTASKS; turn++) await null
  const time = performance.now() - start
  check()
  return time
}
