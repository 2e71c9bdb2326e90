import { expect, test } from 'vitest'
import { useViews } from '../../support/engines/views'

declare const m, flush, render, run, state, dispatch, log
const { start } = useViews()

test.each(['dispatch', 'flush', 'render'])(
  'Enter removes a focused input whose onblur calls %s',
  async (how) => {
    const page = await start((how) => {
      const onblur = () => {
        dispatch({ editing: false, blurs: state.blurs + 1 })
        if (how === 'flush') flush()
        if (how === 'render') render(document.createElement('p'), 'other')
      }
      const onkeydown = () => dispatch({ editing: false })
      run({ editing: true, blurs: 0 }, ({ editing }) =>
        m('p', m('a'), editing ? m('input', { onblur, onkeydown }) : m('b'), m('i')),
      )
    }, how)
    await page.focus('input')
    await page.press('Enter')
    expect(await page.html('#root')).toBe('<p><a></a><b></b><i></i></p>')
  },
)

test.each(['onclick', 'onmouseup'])(
  "an ancestor's new %s does not hear the event that added it",
  async (name) => {
    const page = await start(
      (name) =>
        run({ open: false }, ({ open }) =>
          m(
            'div',
            { [name]: open && (() => log.push('outer')) },
            m('button', { [name]: () => dispatch({ open: true }) }, 'Open'),
          ),
        ),
      name,
    )
    await page.click('button')
    expect(await page.evaluate(() => log)).toEqual([])
    await page.click('button')
    expect(await page.evaluate(() => log)).toEqual(['outer'])
  },
)

test("other code's listeners can stop a click, and ours can stop it for them", async () => {
  const page = await start(() => {
    run({}, () =>
      m(
        'div',
        { onclick: () => log.push('ours') },
        m(
          'p',
          {
            dom: (p) =>
              p.addEventListener('click', (event) => (log.push('theirs'), event.stopPropagation())),
          },
          m('a', 'a'),
          m('b', { onclick: (event) => event.stopPropagation() }, 'b'),
        ),
      ),
    )
  })
  await page.click('a')
  await page.click('b')
  expect(await page.evaluate(() => log)).toEqual(['theirs'])
})

test('a javascript: link does nothing', async () => {
  const page = await start(() =>
    run({}, () => m('a', { href: '\tJavaScript:log.push(1)', onclick: 'log.push(2)' }, 'link')),
  )
  await page.click('a')
  await page.frame()
  expect(await page.evaluate(() => log)).toEqual([])
})
