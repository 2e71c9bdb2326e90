import { expect, test } from 'vitest'
import { caret, useViews } from '../../support/engines/views'

declare const m, flush, mount, root, run, dispatch, log
const { start } = useViews()

test('translated text changes, and goes', async () => {
  const page = await start(() =>
    run({ text: 'one' }, ({ text }) => [m('h1', text), m('p', 'Count: ', text, m('b', '!'), text)]),
  )
  const translate = () =>
    page.evaluate(() => {
      for (const node of [...root.querySelectorAll('h1, p')].flatMap((parent) => [
        ...parent.childNodes,
      ])) {
        if (node.nodeType === 3)
          node.replaceWith(
            Object.assign(document.createElement('font'), { innerHTML: '<font>eins</font>' }),
          )
      }
    })
  for (const [text, html] of [
    ['two', '<h1>two</h1><p>Count: two<b>!</b>two</p>'],
    [null, '<h1></h1><p>Count: <b>!</b></p>'],
  ]) {
    await translate()
    await page.evaluate((text) => dispatch({ text }), text)
    expect(await page.html('#root')).toBe(html)
  }
})

test('text that the user edited shows once when it changes', async () => {
  const page = await start(() =>
    run({ text: 'one' }, ({ text }) => m('div', { contenteditable: true }, text)),
  )
  await page.focus('[contenteditable]')
  await page.type('x\ny')
  await page.evaluate(() => dispatch({ text: 'two' }))
  expect(await page.html('[contenteditable]')).toBe('two')
})

test.each(['with', 'without'])(
  'a reordered input keeps its focus and selection, %s moveBefore',
  async (support) => {
    const page = await start((support) => {
      if (support === 'without') delete (Element.prototype as any).moveBefore
      run({ keys: [1, 2, 3, 4] }, ({ keys }) =>
        keys.map((key) =>
          m('p', { key }, m('input', { id: `i${key}`, onblur: () => log.push('blur') })),
        ),
      )
    }, support)
    await page.focus('#i1')
    await page.type('abc')
    await page.press('Shift+ArrowLeft')
    await page.evaluate(() => dispatch({ keys: [2, 3, 4, 1] }))
    expect(await caret(page)).toEqual(['abc', 2, 3])
    expect(await page.evaluate(() => [root.lastChild.firstChild.id, log])).toEqual(['i1', []])
  },
)

test('it renders into a frame', async () => {
  const page = await start(() => {
    const { body } = root.appendChild(document.createElement('iframe')).contentDocument
    let count = 0
    mount(body, () => m('button', { onclick: () => count++ }, count))
    body.firstChild.click()
    flush()
    log.push(body.textContent, body.firstChild instanceof HTMLElement)
  })
  expect(await page.evaluate(() => log)).toEqual(['1', false])
})

test("a form's controls may be named like its methods", async () => {
  const page = await start(
    () => {
      root.innerHTML = '<form><input name="remove"><input name="attributes"></form>'
      ;(window as any).hydrate(root, () =>
        m('form', m('input[name=remove]'), m('input[name=attributes]')),
      )
      mount(root, () => m('p'))
    },
    null,
    'development',
  )
  expect(await page.html('#root')).toBe('<p></p>')
})
