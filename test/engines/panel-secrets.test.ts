import { replay } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'

const { open } = useEngine()

async function exported(page: Page): Promise<string> {
  await page.evaluate(
    `void (URL.createObjectURL = (blob) => ((window.file = blob), ''), HTMLAnchorElement.prototype.click = () => {})`,
  )
  await page.click({ role: 'button', name: 'Export' })
  return page.waitFor('window.file?.text()')
}

test("Conduit's sign-in is exported masked, and imports before a lazy page has loaded", async () => {
  const script = await bundle(`
    import { m, render, runProgram } from 'ulmus'
    import { insertPanel } from 'ulmus/devtools'
    import { provide } from './test/released/0.2.0/conduit/context'
    import { pages } from './test/released/0.2.0/conduit/pages'
    import { program } from './test/released/0.2.0/conduit/program'
    import { router } from './test/released/0.2.0/conduit/routes'
    const user = { username: 'ann', email: 'ann@elm.test', token: 'eyJh.Zm9v.c2ln' }
    window.fetch = async () => Response.json({ user, articles: [], articlesCount: 0, tags: [] })
    const store = insertPanel({ open: true })(runProgram)(program)
    const draw = (state) => render(root, pages.view(state.page, store.dispatch, provide(state)))
    store.subscribe(draw)
    draw(store.getState())
    Object.assign(window, { store, router })`)
  const page = await open(script, { path: '/login' })
  await page.focus('[type=email]')
  await page.type('ann@elm.test')
  await page.focus('[type=password]')
  await page.type('aQ7-sesame\n')
  await page.expect('location.pathname').toBe('/')
  await page.evaluate(`router.push({ name: 'settings' })`)
  await page.waitFor(`document.querySelector('textarea')`)
  const file = await exported(page)
  expect(file).not.toMatch(/aQ|sesame|eyJh|Zm9v/)
  expect(file).toContain('"email":"a"')

  const { program } = await import('../../test/released/0.2.0/conduit/program')
  await (await import('../../test/released/0.2.0/conduit/pages')).pages.load()
  expect(replay<any, any>(program as any, file).at(-1).page.current.name).toBe('settings')

  const fresh = await open(script, { path: '/register' })
  await fresh.read(
    { css: 'input', name: 'Import' },
    (input, text) => {
      const chosen = new DataTransfer()
      chosen.items.add(new File([text], 'saved.json'))
      input.files = chosen.files
      input.dispatchEvent(new Event('change', { bubbles: true }))
    },
    file,
  )
  await eventually(() => fresh.text('aside [role=status]')).toContain('Imported')
  expect(await fresh.count('textarea')).toBe(1)
})

test('the panel masks a named secret, and marks a slow update or redraw', async () => {
  const page = await open(
    await bundle(`
      import { createElmishRootComponent, m, mount } from 'ulmus'
      import { insertPanel } from 'ulmus/devtools'
      const spin = (ms) => { for (const end = performance.now() + ms; performance.now() < end; ); }
      mount(root, createElmishRootComponent({
        init: () => [{ last: '' }, []],
        update: (_, { type, pin }) => (type === 'think' && spin(40), [{ last: type, copy: pin }, []]),
        view: ({ last, dispatch }) => (last === 'paint' && spin(40),
          ['rest', 'think', 'paint'].map((type) => m('button', { id: type, onclick: () => dispatch({ type, pin: '4711' }) }, type))),
        transformProgram: insertPanel({ open: true, secrets: ['pin'] }),
      }))`),
  )
  await page.click('#rest')
  for (const [id, slow] of [
    ['think', /update (39|[4-9]\d|\d{3})/],
    ['paint', /redraw (39|[4-9]\d|\d{3})/],
  ] as const) {
    await page.click(`#${id}`)
    await eventually(() => page.text('.timing')).toMatch(slow)
    expect(await page.count('[aria-selected=true] .slow')).toBe(1)
  }
  expect(await page.text('.action')).toBe("{ type: 'paint', pin: '0000' }")
  expect(await page.text('.tree')).not.toContain('4711')
  if (process.env.SHOT)
    (await import('node:fs')).writeFileSync(
      process.env.SHOT,
      ((await page.protocol('Page.captureScreenshot')) as any).data,
      'base64',
    )
})

test('a password that is filled in, or typed behind "show password", is exported masked', async () => {
  const page = await open(
    await bundle(`
      import { createElmishRootComponent, m, mount } from 'ulmus'
      import { insertPanel } from 'ulmus/devtools'
      mount(root, createElmishRootComponent({
        init: () => [{ old: '', next: '', shown: false }, []],
        update: (state, change) => [{ ...state, ...change }, []],
        view: ({ old, next, shown, dispatch }) => [
          m('input[type=password][name=old]', { value: old }),
          m('input#next', { type: shown ? 'text' : 'password', value: next, oninput: ({ target }) => dispatch({ next: target.value }) }),
          m('button#show', { onclick: () => dispatch({ shown: true, old: 'zK4-filled' }) }, 'Show'),
        ],
        transformProgram: insertPanel({ open: true }),
      }))`),
  )
  await page.click('#show')
  await page.focus('#next')
  await page.type('aQ7-sesame')
  const file = await exported(page)
  expect(file).not.toMatch(/zK|filled|aQ|sesame/)
  expect(JSON.parse(file).steps).toHaveLength(11)
})
