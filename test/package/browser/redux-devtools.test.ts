import { readFileSync } from 'node:fs'
import { replay } from 'ulmus/testing'
import { beforeAll, describe, expect, test } from 'vitest'
import { bundle, useBrowser } from '../../support/browser'
import { openWithDevTools } from '../../support/redux-devtools'
import { words } from '../../support/word-app'

const browser = useBrowser()
const poll = <Value>(read: () => Value) => expect.poll(read, { timeout: 15_000, interval: 25 })
const shapes = ['a', ['tuple', 'b'], { type: 'left', action: { type: 'c' } }]

let library: string
beforeAll(async () => {
  library = await bundle(`
    import * as app from './test/support/word-app'
    import * as devtools from 'ulmus/devtools'
    import { Effect, runProgram } from 'ulmus'
    import { createData, resource } from 'ulmus/data'
    import { createRouter } from 'ulmus/router'
    Object.assign(window, app, devtools, { Effect, runProgram, createData, resource, createRouter })`)
})

describe.each(['bundled', 'current'] as const)('the %s monitor', (version) => {
  async function open(script = 'start(insertDebugger())') {
    const { page, app, monitor } = await openWithDevTools(
      browser,
      `(() => {${library}})();${script}`,
      version,
    )
    const row = (name) =>
      monitor.locator('[data-id]', { has: monitor.getByText(name, { exact: true }) })
    const press = (label) => monitor.locator(`button[aria-label^="${label}"]`).click()
    const names = () => monitor.locator('[data-id] > :first-child').allTextContents()
    await poll(names).toContain('@@INIT')
    return {
      page,
      app,
      monitor,
      row,
      press,
      send: (...actions) =>
        app.evaluate(`${JSON.stringify(actions)}.forEach((action) => dispatchers.word(action))`),
      shows: (word, id = 'word') => poll(() => app.textContent(`#${id}`)).toBe(word),
      lists: (...expected) => poll(names).toEqual(['@@INIT', ...expected]),
      says: (text) => poll(() => monitor.textContent('#root')).toContain(text),
      async onRow(name, button) {
        await row(name).hover()
        await row(name).getByText(button).click()
      },
      async exportFile() {
        const [download] = await Promise.all([page.waitForEvent('download'), press('Export')])
        return readFileSync(await download.path(), 'utf8')
      },
      importFile: (text) =>
        monitor.setInputFiles('[type=file]', {
          name: 'state.json',
          mimeType: 'application/json',
          buffer: Buffer.from(text),
        }),
      async typeIn(text, editor = 0) {
        await monitor.locator('.CodeMirror, .cm-content').nth(editor).click()
        await page.keyboard.press('ControlOrMeta+a')
        await page.keyboard.insertText(text)
        await monitor.getByRole('button', { name: 'Dispatch', exact: true }).click()
      },
    }
  }

  test('opened late, closed and opened again, it has each program whole', async () => {
    const { app, monitor, openMonitor, closeMonitor } = await openWithDevTools(
      browser,
      `(() => {${library}})()
      start(insertDebugger({ name: 'Other' }), 'other')
      start(insertDebugger({ name: 'Words', actionCreators: { shout: () => '!' } }))`,
      version,
      { late: true },
    )
    const names = () => monitor.locator('[data-id] > :first-child').allTextContents()
    const sent: string[] = []
    for (const letters of [
      ['a', 'b'],
      ['c', 'd'],
    ]) {
      await app.evaluate(`${JSON.stringify(letters)}.forEach((action) => dispatchers.word(action))`)
      sent.push(...letters)
      await openMonitor()
      await poll(names).toEqual(['@@INIT', ...sent])
      const row = monitor.locator('[data-id]', {
        has: monitor.getByText(letters[0], { exact: true }),
      })
      await row.hover()
      await row.getByText('Jump').click()
      await poll(() => app.textContent('#word')).toBe(`>${sent.slice(0, -1).join('')}`)
      await monitor.getByRole('combobox').first().press('ArrowDown')
      await poll(() => monitor.textContent('body')).toMatch(/Other.*Words|Words.*Other/s)
      await closeMonitor()
      await poll(() => app.textContent('#word')).toBe(`>${sent.join('')}`)
    }
  })

  test('exports no secret, and is not shown one that is named', async () => {
    const { send, lists, exportFile, monitor, says } = await open(
      `start(insertDebugger({ secrets: ['pin'] }))`,
    )
    await send({ type: 'ask', word: 'Hunter22', pin: 'Hunter22' })
    await lists('ask')
    await monitor.getByText('Action', { exact: true }).last().click()
    await says('Xxxxxx00')
    const file = await exportFile()
    expect(file).not.toContain('Hunter')
    expect(replay(words, file)).toHaveLength(2)
  })

  test('names every shape of action, shows effects, and travels without losing what arrives', async () => {
    const { app, monitor, send, shows, lists, says, row, onRow, press } = await open()
    await send(...shapes, { type: 'ask', word: 'elm' })
    await lists('a', 'tuple', 'left/c', 'ask')
    await row('ask').click({ position: { x: 10, y: 10 } })
    await monitor.getByText('Action', { exact: true }).last().click()
    await monitor.getByText('effects').click()
    await says('run: "lookUp", input: "elm"')

    await onRow('a', 'Jump')
    await shows('>a')
    await app.evaluate(`answers[0]('!'); tickers.forEach((tick) => tick('t'))`)
    await lists('a', 'tuple', 'left/c', 'ask', 't', 'add')
    await shows('>a')
    await press('Go forward')
    await shows('>ab')
    await monitor.locator('[type=range]').press('Home')
    await shows('>')
    await monitor.locator('[type=range]').press('End')
    await shows('>abc?t!')
    await send('z')
    await shows('>abc?t!z')
    expect(await app.evaluate('asked')).toEqual(['elm'])
  })

  test('skips, sweeps and reorders, and performs no effect again', async () => {
    const { page, app, send, shows, lists, row, onRow, press } = await open()
    await send('a', 'b', { type: 'ask', word: 'elm' }, 'c')
    await onRow('a', 'Skip')
    await shows('>b?c')
    await onRow('b', 'Skip')
    await shows('>?c')
    await onRow('a', 'Skip')
    await shows('>a?c')
    await press('Remove all currently disabled')
    await lists('a', 'ask', 'c')

    const [from, to] = [(await row('c').boundingBox())!, (await row('a').boundingBox())!]
    await page.mouse.move(from.x + 40, from.y + 15)
    await page.mouse.down()
    await page.mouse.move(to.x + 40, to.y + 5, { steps: 15 })
    await page.mouse.up()
    await shows('>ca?')
    await send('d')
    await lists('c', 'a', 'ask', 'd')
    expect(await app.evaluate('asked')).toEqual(['elm'])
  })

  test('commits, reverts, resets, pauses and locks', async () => {
    const { app, monitor, send, shows, lists, onRow, press } = await open()
    const toggle = async (label, next) => {
      await press(label)
      await monitor.locator(`[aria-label="${next}"]`).waitFor()
    }
    await send('a')
    await press('Remove all actions from the log')
    await lists()
    await send('b')
    await shows('>ab')
    await press('Roll back')
    await shows('>a')
    await press('Reset')
    await shows('>')

    await send('c')
    await toggle('Pause recording', 'Start recording')
    await send('d', 'e')
    await shows('>cde')
    await lists('c')
    await toggle('Start recording', 'Pause recording')
    await send('f', 'g')
    await lists('c', '@@setState', 'f', 'g')
    await onRow('f', 'Skip')
    await shows('>cdeg')

    await toggle('Lock changes', 'Unlock changes')
    await send('x', { type: 'ask', word: 'elm' })
    await toggle('Unlock changes', 'Lock changes')
    await send('h')
    await shows('>cdegh')
    expect(await app.evaluate('asked')).toEqual([])
  })

  test('exports a file that imports and replays, and explains one that does not', async () => {
    const { app, send, shows, lists, says, onRow, press, exportFile, importFile } = await open()
    await send(...shapes, 'x', { type: 'ask', word: 'elm' })
    await onRow('x', 'Skip')
    await shows('>abc?')
    const file = await exportFile()
    expect(replay(words, file).at(-1)).toEqual({
      word: '>abc?',
      at: new Date(0),
      seen: new Map([...'abc?'].map((letter) => [letter, 1n])),
    })

    await press('Reset')
    await shows('>')
    await importFile(`\uFEFF${JSON.stringify(JSON.parse(file), null, 4).replaceAll('\n', '\r\n')}`)
    await shows('>abc?')
    await lists('a', 'tuple', 'left/c', 'x', 'ask')

    await importFile(file.slice(0, 200))
    await says('The file is cut short')
    await importFile('{"name":"ulmus"}')
    await says('JSON, but not a history')
    await importFile(JSON.stringify({ payload: '[{"type":"INCREMENT"}]' }))
    await says('cannot run step 1 of the history, "INCREMENT"')
    await shows('>abc?')

    await importFile(JSON.stringify({ payload: '[{"type":"add","text":"q"}]' }))
    await shows('>q')
    await importFile(
      readFileSync(`${import.meta.dirname}/../../devtools/fixtures/words.history`, 'utf8'),
    )
    await shows('>hi')
    expect(await app.evaluate('asked')).toEqual(['elm'])
  })

  test('dispatches typed text and action creators, and runs no code', async () => {
    const script = `start(insertDebugger({ actionCreators: { twice: (text) => text + text } }))`
    const { app, monitor, shows, says, press, typeIn } = await open(script)
    await press('Show dispatcher')
    await typeIn(`{ type: 'add', text: 'a', }`)
    await shows('>a')
    await typeIn(`(window.ran = 'b')`)
    await says('is not plain data')
    expect(await app.evaluate('window.ran')).toBeUndefined()
    await monitor.getByRole('combobox').last().press('ArrowDown')
    await monitor.getByText('twice(argument 1)', { exact: true }).click()
    await typeIn(`'c'`)
    await shows('>acc')
  })

  test('agrees on ids under maxAge and filters, and sanitizers change only what is shown', async () => {
    const { monitor, send, shows, lists, says, onRow, press, exportFile, importFile } = await open(`
      window.devToolsOptions = { filter: 'DENYLIST_SPECIFIC', denylist: 'c' }
      start(insertDebugger({
        maxAge: 4,
        actionsDenylist: '^-$',
        predicate: (state, action) => action !== '+',
        actionSanitizer: (action) => (action === 's' ? 'hidden' : action),
        stateSanitizer: (state) => ({ ...state, word: 'masked' }),
      }))`)
    await send(...'a-b+c-sd-')
    await lists('c', 'hidden', 'd')
    await monitor.getByText('State', { exact: true }).last().click()
    await says('"masked"')
    expect(await monitor.textContent('#root')).not.toContain('>a-b')
    await onRow('hidden', 'Jump')
    await shows('>a-b+c-s')
    await onRow('d', 'Jump')
    await shows('>a-b+c-sd-')
    await onRow('c', 'Skip')
    await shows('>a-b+-sd-')

    const file = await exportFile()
    await press('Reset')
    await shows('>')
    await importFile(file)
    await shows('>a-b+-sd-')
  })

  test('never hears what a sanitizer takes out, nor puts its altered copy back in the app', async () => {
    const { page, send, shows, lists, says, importFile } = await open(`start(insertDebugger({
      actionsAllowlist: ['ask'],
      actionSanitizer: (action) => ({ ...action, word: '***' }),
    }))`)
    await send('a', { type: 'ask', word: 'secret' })
    await lists('ask')
    const copy: string = await page.evaluate(
      `JSON.stringify(store.getState().instances.states['1/1'])`,
    )
    expect(copy).toContain('"effects":[{"run":"lookUp"}]')
    expect(copy).not.toContain('secret')
    await importFile(copy)
    await says('sanitizers or filters have altered')
    await shows('>a?')
  })

  test('keeps programs apart, and stopping one leaves the other connected', async () => {
    const { app, monitor, send, shows, lists, onRow } = await open(`
      start(insertDebugger({ name: 'First' }))
      window.stopOther = start(insertDebugger({ name: 'Second' }), 'other')`)
    await send('a', 'b')
    await app.evaluate(`dispatchers.other('x'); dispatchers.other('y')`)
    await lists('x', 'y')
    await onRow('x', 'Skip')
    await shows('>y', 'other')
    await shows('>ab')

    await app.evaluate('stopOther()')
    await monitor.getByRole('combobox').first().press('ArrowDown')
    await monitor.getByText('First', { exact: true }).click()
    await onRow('b', 'Skip')
    await shows('>a')
  })

  test('shares one history with the panel', async () => {
    const { app, monitor, send, shows, lists, onRow } = await open(
      `start((run) => insertPanel({ open: true })(insertDebugger({ maxAge: 3 })(run)))`,
    )
    await send(...'abcd')
    await lists('c', 'd')
    await onRow('c', 'Skip')
    await shows('>abd')
    await poll(() => app.locator('.skipped .name').allTextContents()).toEqual(['c'])
    await app.getByRole('listbox').press('ArrowUp')
    await shows('>ab')
    await poll(() => monitor.inputValue('[type=range]')).toBe('1')
  })

  test('the past is marked and sends nothing, and a press in it returns to the present', async () => {
    const { app, monitor, send, shows, lists, onRow } = await open()
    await send('a', 'b')
    await onRow('a', 'Jump')
    await shows('>a')
    expect(await app.locator('html[data-ulmus-past]').count()).toBe(1)
    await send('x')
    await app.click('#word')
    await shows('>ab')
    await poll(() => monitor.inputValue('[type=range]')).toBe('2')
    await lists('a', 'b')
  })

  test("names a cache's read and lists its request, with no secret in the name", async () => {
    const { app, monitor, row, says } = await open(`
      const getTree = async () => 'Ulmus'
      const tree = resource('tree', getTree)
      const data = createData({ tree })
      window.store = insertDebugger()(runProgram)(data.embed({
        init: () => [{ token: null, data: data.init() }, []],
        update: (state, { token }) => [{ ...state, token }, []],
        needs: ({ token }) => token && tree.of(token),
      }))`)
    await app.evaluate(`store.dispatch({ type: 'signedIn', token: 'Hunter22' })`)
    await row("read tree 'Xxxxxx00' succeeded").waitFor()
    await row('signedIn').click({ position: { x: 10, y: 10 } })
    await monitor.getByText('Action', { exact: true }).last().click()
    await monitor.getByText('effects').click()
    await says('run: "getTree"')
  })

  test('the address follows a reset and an import, which tells of the calls that were never answered', async () => {
    const { app, lists, says, press, exportFile, importFile } = await open(`
      window.router = createRouter({ mode: 'hash', routes: { page: '/:name' } })
      const save = () => new Promise(() => {})
      insertDebugger()(runProgram)({
        init: () => ['', []],
        update: (_, url) => [url, url === '/' ? [] : Effect.from({ promise: save, input: url, then: () => 'saved' })],
        subscriptions: () => router.onChange(({ url }) => url),
      })`)
    await app.evaluate(`router.push({ name: 'page', params: { name: 'elm' } })`)
    await lists('/', '/elm')
    const file = await exportFile()
    await press('Reset')
    await poll(() => app.evaluate('location.hash')).toBe('#/')
    await importFile(file)
    await says("never answered, and the app may wait for them for ever: save('/elm').")
    expect(await app.evaluate('location.hash')).toBe('#/elm')
    await lists('/', '/elm')
  })

  // Persisting is the work of the extension's background page and its own monitor.
  if (version === 'bundled')
    test('persists the history across a reload', async () => {
      const { app, send, shows, lists, press } = await open()
      await send('a', 'b')
      await lists('a', 'b')
      await press('Persist')
      await app.goto(app.url())
      await shows('>ab')
    })
})
