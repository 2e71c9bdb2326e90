import { expect, test } from 'vitest'
import { caret, useViews } from '../../support/engines/views'

declare const m, each, bind, flush, run, state, dispatch, log
const { start, skipIn } = useViews()

test.each(['plain', 'in a row', 'under a handler'])(
  'a rejected keystroke is undone, with the caret in place (%s)',
  async (where) => {
    const page = await start((where) => {
      const field = () =>
        m(
          'input',
          bind.text(state.text, (text) => dispatch({ text })),
        )
      const oninput = where === 'under a handler' && ((event) => log.push(event.target.value))
      run(
        { text: 'ad' },
        () =>
          m(
            'form',
            { oninput },
            where === 'in a row' ? each([1], String, field, () => state.text) : field(),
          ),
        (next) => (/\d/.test(next.text) ? null : next),
      )
    }, where)
    await page.focus('input')
    await page.press('End')
    await page.press('ArrowLeft')
    await page.type('b1c2')
    expect(await caret(page)).toEqual(['abcd', 3, 3])
    expect(await page.evaluate(() => log)).toEqual(
      where === 'under a handler' ? ['abd', 'ab1d', 'abcd', 'abc2d'] : [],
    )
  },
)

test('the caret survives an update that changes the text', async () => {
  const page = await start(() =>
    run({ text: 'AD' }, ({ text }) =>
      m(
        'input',
        bind.text(text, (text) => dispatch({ text: text.toUpperCase() })),
      ),
    ),
  )
  await page.focus('input')
  await page.press('End')
  await page.press('ArrowLeft')
  await page.type('bc')
  expect(await caret(page)).toEqual(['ABCD', 3, 3])
})

test.each(['1.05', '-0.5', '1e3'])('%s can be typed in a number input', async (keys) => {
  const page = await start(() =>
    run({ n: null }, ({ n }) =>
      m(
        'input[type=number]',
        bind.number(n, (n) => dispatch({ n })),
      ),
    ),
  )
  await page.focus('input')
  await page.type(keys)
  expect([await page.value('input'), await page.evaluate(() => state.n)]).toEqual([
    keys,
    Number(keys),
  ])
})

test('a composition survives redraws', async () => {
  skipIn(['firefox', 'webkit'], "Only Chromium's protocol can drive an input method.")
  const page = await start(() =>
    run({ text: '', n: 0 }, ({ text, n }) => [
      n,
      m('input', {
        value: text,
        oninput: (event) => event.isComposing || dispatch({ text: event.target.value }),
        oncompositionend: (event) => dispatch({ text: event.target.value }),
      }),
    ]),
  )
  await page.focus('input')
  for (const text of ['に', 'にほ']) {
    await page.protocol('Input.imeSetComposition', {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    })
    await page.evaluate(() => dispatch({ n: state.n + 1 }))
    expect(await page.value('input')).toBe(text)
  }
  await page.protocol('Input.insertText', { text: '日本' })
  await page.frame()
  expect([await page.value('input'), await page.evaluate(() => state.text)]).toEqual([
    '日本',
    '日本',
  ])
})

test.each(['onclick', 'oninput', 'onchange'])(
  'a checkbox click that %s rejects is undone',
  async (name) => {
    const page = await start(
      (name) =>
        run({}, () => m('input[type=checkbox]', { checked: false, [name]: () => dispatch({}) })),
      name,
    )
    await page.click('input')
    await page.frame()
    expect(await page.checked('input')).toBe(false)
  },
)

test('a checkbox whose click is prevented still follows the model', async () => {
  const page = await start(() =>
    run({ on: false }, ({ on }) =>
      m('input[type=checkbox]', { checked: on, onclick: () => (dispatch({ on: !on }), false) }),
    ),
  )
  await page.click('input')
  await page.frame()
  expect(await page.checked('input')).toBe(true)
})

test('a rejected radio gives the check back to a row that is not redrawn', async () => {
  const page = await start(() =>
    run({}, () =>
      each([1, 2], String, (n) =>
        m(
          'input[name=n]',
          bind.radio(1, n, () => dispatch({})),
        ),
      ),
    ),
  )
  await page.click('[value="2"]')
  expect(await page.checked('[value="1"]')).toBe(true)
})

test.each([false, true])(
  "change fires with the new value though the row's click redraws (flush: %s)",
  async (now) => {
    const page = await start((now) => {
      const onclick = () => (dispatch({ clicks: state.clicks + 1 }), now && flush(), 0)
      run({ on: false, clicks: 0 }, ({ on }) =>
        m(
          'li',
          { onclick },
          m(
            'input',
            bind.checkbox(on, (on) => dispatch({ on })),
          ),
        ),
      )
    }, now)
    await page.click('input')
    await page.frame()
    expect([await page.evaluate(() => state), await page.checked('input')]).toEqual([
      { on: true, clicks: 1 },
      true,
    ])
  },
)

test("a select's change is heard though its form redraws on input", async () => {
  const page = await start(() =>
    run({ pick: 'a' }, ({ pick }) =>
      m(
        'form',
        { oninput() {} },
        m(
          'select',
          bind.select(pick, (pick) => dispatch({ pick })),
          m('option', 'a'),
          m('option', 'b'),
        ),
      ),
    ),
  )
  await page.focus('select')
  await page.press('ArrowDown')
  expect(await page.evaluate(() => state.pick)).toBe('b')
})

test('a number input that is cleared shows a model of 0', async () => {
  const page = await start(() =>
    run({ n: 5 }, ({ n }) =>
      m(
        'input[type=number]',
        bind.number(n, (n) => dispatch({ n: n ?? 0 })),
      ),
    ),
  )
  await page.focus('input')
  await page.press('End')
  await page.press('Backspace')
  expect(await page.value('input')).toBe('0')
})
