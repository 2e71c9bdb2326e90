import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'

const browser = useEngine()

let library: string
beforeAll(async () => {
  library = await bundle(`
    import { createElmishRootComponent, Effect, m, mount, runProgram } from 'ulmus'
    import { createData, resource, write } from 'ulmus/data'
    import { insertPanel } from 'ulmus/devtools'
    import { start } from './test/support/word-app'
    import { program as template } from './test/released/0.2.0/template/app'

    const calls = []
    const later = () => new Promise((resolve, reject) => calls.push({ resolve, reject }))
    const getTree = (name) => later()
    const postLogin = (account) => later()
    const tree = resource('tree', getTree)
    const signIn = write('signIn', postLogin)
    const data = createData({ tree, signIn }, { onFailure: () => 'failure' })
    const cached = data.embed({
      init: () => [{ name: 'elm', data: data.init() }, []],
      update: (state, action) =>
        action.password ? [state, signIn.send(action)] : [{ ...state, name: action.name ?? state.name }, []],
      needs: ({ name }) => tree.of(name),
    })
    const run = (program) => (window.store = insertPanel({ open: true })(runProgram)(program))
    const startTemplate = () =>
      mount(root, createElmishRootComponent({ ...template, transformProgram: insertPanel({ open: true }) }))
    Object.assign(window, { Effect, insertPanel, start, calls, cached, run, startTemplate })`)
})

const open = (script: string, path = '/') =>
  browser.open(`(() => {${library}})();${script}`, { path, viewport: { width: 1100, height: 900 } })
const has = (page: Page, css: string) => eventually(() => page.texts(css))
const WORDS = 'start(insertPanel({ open: true }))'

async function exported(page: Page): Promise<string> {
  await page.evaluate(
    `void (URL.createObjectURL = (blob) => ((window.file = blob), ''), HTMLAnchorElement.prototype.click = () => {})`,
  )
  await page.click({ role: 'button', name: 'Export' })
  return page.waitFor('window.file?.text()')
}

async function noticeAfterImport(page: Page, file: string): Promise<string> {
  await page.read(
    { css: 'input', name: 'Import' },
    (input, text) => {
      const chosen = new DataTransfer()
      chosen.items.add(new File([text], 'saved.json'))
      input.files = chosen.files
      input.dispatchEvent(new Event('change', { bubbles: true }))
    },
    file,
  )
  await eventually(() => page.text('aside [role=status]')).toContain('Imported')
  return page.text('aside [role=status]')
}

test('every kind of effect prints', async () => {
  const page = await open(`
    const ping = () => {}
    run({
      onError() {},
      init: () => [0, []],
      update: (n, action) => [n + 1, action !== 'go' ? [] : Effect.batch(
        Effect.tell({ type: 'saved' }),
        Effect.cancel('old'),
        Effect.scope('in', Effect.latest('new', Effect.delay(9e6, Effect.from({ action: 'late' })))),
        Effect.sequence(Effect.from({ func: ping, input: 1 }), Effect.none(), Effect.tell({ type: 'done' })),
      )],
    }).dispatch('go')`)
  await has(page, '.effects li').toEqual([
    "tell { type: 'saved' }",
    "cancel 'old'",
    "dispatch 'late' after 9,000,000 ms · latest 'new' · in in",
    "ping(1), then nothing, then tell { type: 'done' }",
  ])
})

test('a step that cannot be shown says so, and the panel still closes, opens and returns to the present', async () => {
  const page = await open(`
    run({ init: () => [{}, []], update: (_, next) => [next, []] })
    store.dispatch({ toJSON() { throw new Error('No JSON.') } })
    store.dispatch({ fine: true })`)
  await page.click('#step-1')
  await has(page, '.failed').toEqual(['This cannot be shown: No JSON.'])
  await page.press('Escape', 'Enter')
  await page.click({ role: 'button', name: 'Live' })
  await page.expect('store.getState().fine').toBe(true)
})

test('a filter lists some steps, and the keys move among those', async () => {
  const page = await open(`${WORDS}`)
  await page.evaluate(`run({ init: () => ['', []], update: (_, word) => [word, []] })
    ;['elm', 'tick', 'elder', 'tick', 'oak'].forEach(store.dispatch)`)
  // Only one panel is open at a time.
  await eventually(() => page.count('.panel')).toBe(1)
  await page.focus({ role: 'searchbox' })
  await page.type('EL')
  await has(page, '.row .name').toEqual(['elm', 'elder'])
  await page.focus('.list')
  for (const [key, state] of [
    ['ArrowUp', 'elder'],
    ['ArrowUp', 'elm'],
    ['End', 'elder'],
  ]) {
    await page.press(key)
    await page.expect('store.getState()').toBe(state)
  }
  await page.focus({ role: 'searchbox' })
  await page.press('Escape')
  await page.type('-tick')
  await has(page, '.row .name').toEqual(['start', 'elm', 'elder', 'oak'])
})

test('a read is named, its request is listed, its change comes first, and it leads to the step that asked', async () => {
  const page = await open('run(cached)')
  await page.evaluate(`calls[0].resolve('Ulmus'); null`)
  await page.evaluate(`store.dispatch({ type: 'chose', name: 'oak' }); store.dispatch('other')`)
  await page.evaluate(`calls[1].resolve({ latin: 'Quercus' })`)
  await has(page, '[aria-selected=true] :is(.name, .outcome)').toEqual([
    "read tree 'oak'",
    'succeeded',
  ])
  expect(await page.text('.details h3')).toBe('Changes')
  expect(await page.text('.changes')).toContain("latin: 'Quercus'")

  await page.click({ role: 'button', name: 'Asked for by' })
  await has(page, '[aria-selected=true] .name').toEqual(['chose'])
  await has(page, '.effects li').toEqual(["getTree('oak')"])
  await page.click({ role: 'button', name: "read tree 'oak'" })
  await has(page, '[aria-selected=true] .name').toEqual(["read tree 'oak'"])

  const file = await exported(page)
  await noticeAfterImport(page, file)
  await page.click({ role: 'button', name: 'Asked for by' })
  await has(page, '.effects li').toEqual(["getTree('oak')"])
})

test('the cache shows its entries, their age and need, and the pending writes, without secrets', async () => {
  const page = await open('run(cached)')
  await page.evaluate(`calls[0].resolve('Ulmus'); null`)
  await page.evaluate(`store.dispatch({ name: 'oak' }); store.dispatch({ password: 'Hunter22' })`)
  await page.click({ role: 'button', name: 'Cache' })
  await has(page, 'table[aria-label=Cache] tbody tr').toEqual([
    'treeoakloadingyes',
    expect.stringMatching(/^treeelmready\d+ snoUlmus$/),
  ])
  await has(page, '[aria-label="Pending writes"] td').toEqual([
    'signIn',
    "{ password: 'Xxxxxx00' }",
    'sent',
  ])
  expect(await page.text('.list')).toContain("write signIn { password: 'Xxxxxx00' }")
  await page.evaluate(() => document.body.append(...document.querySelectorAll('ulmus-panel')))
  expect((await page.axe('ulmus-panel')).violations).toEqual([])
  await page.click('#step-0')
  await has(page, 'table[aria-label=Cache] tbody tr').toEqual(['treeelmloadingyes'])
})

test('an import says which calls were never answered, and that it saves nothing', async () => {
  const page = await open(`
    const later = () => new Promise((resolve) => calls.push(resolve))
    const save = (text) => later(), count = () => later(), search = (text) => later()
    const ask = (promise, input) => Effect.from({ promise, input, then: () => 'answered' })
    run({
      init: () => [0, []],
      update: (n, action) => [n + 1, action === 'go'
        ? Effect.batch(ask(save, 'elm'), ask(count), Effect.delay(9e6, ask(search, 'oak')))
        : []],
    }).dispatch('go')
    calls[1]()`)
  await has(page, '.row .name').toEqual(['start', 'go', 'answered'])
  const notice = await noticeAfterImport(page, await exported(page))
  expect(notice).toMatch(/never answered.*: save\('elm'\), search\('oak'\)\./)
  expect(notice).toContain('its next save will replace what is stored')
})

test("a form's write that was on its way at the export is named by the import", async () => {
  const script = 'window.fetch = () => new Promise(() => {}); startTemplate()'
  const page = await open(script, '/plant')
  await page.focus({ role: 'textbox', name: 'Name' })
  await page.type('Rowan\n')
  await has(page, '.row .name').toContainEqual(expect.stringContaining('write plant'))
  const file = await exported(page)
  const other = await open(script)
  expect(await noticeAfterImport(other, file)).toMatch(/never answered.*postTree\({ name: 'Rowan'/)
  expect(await other.evaluate('location.pathname')).toBe('/plant')
})

test('the address follows a history that 0.2.0 exported, and its links work', async () => {
  const page = await open('startTemplate()', '/plant')
  await page.pointOf({ role: 'button', name: 'Plant' })
  const file = readFileSync(
    `${import.meta.dirname}/../released/0.2.0/fixtures/template.history`,
    'utf8',
  )
  expect(await noticeAfterImport(page, file)).not.toContain('never answered')
  expect(await page.evaluate('location.pathname')).toBe('/')
  expect(await page.text('.slider .position')).toContain(`/ ${JSON.parse(file).steps.length}`)
  await page.click({ role: 'link', name: 'Plant a tree' })
  await has(page, 'h1').toEqual(['Plant a tree'])
})

test.each(['//elsewhere.test/', '/\\elsewhere.test/', 'https://elsewhere.test/'])(
  'the address %s in a file is not followed',
  async (address) => {
    const page = await open(WORDS, '/here')
    await noticeAfterImport(page, JSON.stringify({ ...JSON.parse(await exported(page)), address }))
    expect(await page.evaluate('location.pathname')).toBe('/here')
  },
)

test('the panel reads only the start of a large value in the state, an action or an effect', async () => {
  const page = await open(`
    window.reads = 0
    const counted = (value) => new Proxy(value, { get: (to, key) => (reads++, to[key]) })
    const paint = () => {}
    run({ init: () => [{}, []], update: (_, action) => [action, Effect.from({ func: paint, input: action })] })
    const pixels = new Uint8Array(2e6)
    Object.defineProperty(pixels, Symbol.iterator, { value: () => counted(Array(2e6).fill(0)).values() })
    store.dispatch({ type: 'drew', pixels, image: new ImageData(800, 650) })`)
  await eventually(() => page.text('.action')).toContain('pixels: new Uint8Array([0, 0, 0')
  expect(await page.evaluate('reads')).toBeLessThan(20_000)
})

test('a long list whose every member has changed is one change', async () => {
  const page = await open(`
    const listOf = (n) => ({ samples: Array(20000).fill(n) })
    run({ init: () => [listOf(0), []], update: (_, n) => [listOf(n), []] }).dispatch(1)`)
  await has(page, '.changes li').toEqual([expect.stringMatching(/^samples: \[0, 0.* \[1, 1/)])
})
