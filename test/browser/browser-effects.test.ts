import type { Page } from 'playwright-core'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { type WebSocket, WebSocketServer } from 'ws'
import { api } from '../support/api'
import { bundle, serve, useBrowser } from '../support/browser'

const { open } = useBrowser()
let script: string

// listen(subscriptions) starts a program that records its actions in `seen`.
beforeAll(async () => {
  script = await bundle(`
    import * as ulmus from 'ulmus'
    import * as browser from 'ulmus/browser'
    import * as http from 'ulmus/http'
    Object.assign(window, ulmus, browser, http, { seen: [], errors: [] })
    window.listen = (subscriptions) => void (window.store = ulmus.runProgram({
      init: () => [0, []],
      update: (count, action) => (seen.push(action), [count + 1, []]),
      subscriptions,
      onError: (error) => errors.push(error.message),
    }))
  `)
})

const poll = (page: Page, expression: string) => expect.poll(() => page.evaluate(expression))
const frames = 'new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))'

describe('focus', () => {
  test.each(['button', 'input[type=checkbox]'])(
    'finds an element that a click on a %s has just drawn',
    async (control) => {
      const page = await open(script)
      await page.evaluate(`mount(root, createElmishRootComponent({
      init: () => [{ open: false }, Effect.none()],
      update: () => [{ open: true }, Effect.from({ promise: focus, input: '#name' })],
      view: ({ open, dispatch }) => [m('${control}', { onclick: () => dispatch('open') }), open && m('input#name')],
    }))`)
      await page.click(control)
      await poll(page, 'document.activeElement.id').toBe('name')
    },
  )

  test('looks in shadow roots, and says why it failed', async () => {
    const page = await open(script, {
      body: '<p>Text</p><div><template shadowrootmode="open"><input id="inner"></template></div>',
    })
    await page.evaluate(`focus('#inner')`)
    expect(await page.evaluate('document.activeElement.shadowRoot.activeElement.id')).toBe('inner')
    await expect(page.evaluate(`focus('#none')`)).rejects.toThrow('Nothing matches "#none"')
    await expect(page.evaluate(`focus('p')`)).rejects.toThrow('"p" takes no focus')
  })
})

test('window and document events arrive until the subscription leaves', async () => {
  const page = await open(script)
  await page.evaluate(`listen((count) => count < 2 && [
    onWindow('custom', (event) => event.detail, { capture: true, preventDefault: true }),
    onDocument('pointerdown', (event) => event.clientX),
  ])`)
  const fire = `dispatchEvent(new CustomEvent('custom', { detail: 'hi', cancelable: true }))`
  expect(await page.evaluate(fire)).toBe(false)
  await page.mouse.click(30, 30)
  await page.mouse.click(40, 40)
  expect(await page.evaluate(`[${fire}, seen]`)).toEqual([true, ['hi', 30]])
})

describe('key combinations', () => {
  const start = async (...names: string[]) => {
    const page = await open(script, {
      body: '<input><button onclick="seen.push(`click`)">Go</button>',
    })
    await page.evaluate(
      `listen(() => ${JSON.stringify(names)}.map((name) => onKey(name, () => name)))`,
    )
    return page
  }

  test('modifiers must match exactly, but a symbol may need Shift', async () => {
    const page = await start('Mod+K', 'Mod+Shift+K', 'k', '?', 'Alt++', 'Space', 'Shift+1')
    for (const keys of [
      'ControlOrMeta+k',
      'ControlOrMeta+Shift+K',
      'k',
      'Alt+k',
      'Shift+K',
      'Shift+?',
      'Alt++',
      'Space',
      'Shift+Digit1',
    ]) {
      await page.keyboard.press(keys)
    }
    expect(await page.evaluate('seen')).toEqual([
      'Mod+K',
      'Mod+Shift+K',
      'k',
      '?',
      'Alt++',
      'Space',
      'Shift+1',
    ])
  })

  test('typing and pressing buttons are left alone', async () => {
    const page = await start('k', 'Enter', 'Escape', 'Mod+K')
    for (const keys of ['k', 'Enter', 'Escape', 'ControlOrMeta+k']) await page.press('input', keys)
    await page.press('button', 'Enter')
    expect([await page.inputValue('input'), await page.evaluate('seen')]).toEqual([
      'k',
      ['Escape', 'Mod+K', 'click'],
    ])
  })

  test('a Cyrillic layout goes by position, and Dvorak by letter', async () => {
    const page = await start('Ctrl+K')
    const press = (key: string) =>
      `document.dispatchEvent(new KeyboardEvent('keydown', { key: '${key}', code: 'KeyK', ctrlKey: true, cancelable: true }))`
    expect(await page.evaluate(`[${press('л')}, ${press('t')}, seen]`)).toEqual([
      false,
      true,
      ['Ctrl+K'],
    ])
  })

  test('a misspelt one is reported', async () => {
    const page = await start('Cmd+K', 'Ctrl-K')
    expect(await page.evaluate('errors')).toEqual(
      Array(2).fill(expect.stringContaining('is no key combination')),
    )
  })
})

test('frames come with their gaps, and stop', async () => {
  const page = await open(script)
  await page.evaluate('listen((count) => count < 2 && onFrame((frame) => frame))')
  await poll(page, 'seen.length').toBe(2)
  const [first, second, third] = await page.evaluate<any[]>(`${frames}.then(() => seen)`)
  expect([first.delta, second.delta, third]).toEqual([0, second.time - first.time, undefined])
})

test('a media query tells its answer, and then each change', async () => {
  const page = await open(script)
  await page.evaluate(`listen(() => onMedia('(max-width: 500px)', (narrow) => narrow))`)
  await page.setViewportSize({ width: 400, height: 600 })
  await poll(page, 'seen').toEqual([false, true])
})

describe('WebSocket', () => {
  async function start(
    greet: (socket: WebSocket, index: number) => void,
    options = '{ delay: 8 }',
  ) {
    const { server, origin, close } = await serve(() => {})
    const sockets: WebSocket[] = []
    new WebSocketServer({ server }).on('connection', (socket) =>
      greet(socket, sockets.push(socket) - 1),
    )
    onTestFinished(close)
    const page = await open(script)
    await page.evaluate(`url = '${origin.replace('http', 'ws')}'; Math.random = () => 0
      listen(() => onSocket({ url, reconnect: ${options} }, (event) => event))`)
    return { page, sockets }
  }

  test('it returns after drops, ever more slowly, and closes with its program', async () => {
    const { page, sockets } = await start((socket, index) =>
      index < 2 ? socket.close(1012) : socket.on('message', (data) => socket.send(`${data}!`)),
    )
    await poll(page, 'seen.map((event) => event.retryIn ?? event.type)').toEqual([
      'open',
      8,
      'open',
      16,
      'open',
    ])
    await page.evaluate(`sendSocket({ url, data: 'hi' })`)
    await poll(page, 'seen.at(-1)').toEqual({ type: 'message', data: 'hi!' })
    sockets[2].terminate()
    await poll(page, 'seen.slice(6)').toMatchObject([
      { type: 'close', code: 1006 },
      { type: 'open' },
    ])
    const closed = new Promise((resolve) => sockets[3].on('close', resolve))
    await page.evaluate('store.stop()')
    expect(await closed).toBe(1000)
  })

  test.each([
    [1000, '{}'],
    [1012, 'false'],
  ])(
    'a close with %i and reconnect: %s is final, and sending then fails',
    async (code, options) => {
      const { page } = await start((socket) => socket.close(code, 'bye'), options)
      await poll(page, 'seen.at(-1)').toEqual({ type: 'close', code, reason: 'bye', retryIn: null })
      await expect(page.evaluate(`sendSocket({ url, data: 'hi' })`)).rejects.toThrow(
        'nothing was sent',
      )
    },
  )
})

test('saved state follows another tab, and reports the real quota', async () => {
  const page = await open(script)
  const other = await page.context().newPage()
  await other.goto(page.url())
  await page.evaluate(
    `saved = savedState({ key: 'k', version: 1 }); listen(() => saved.onChange((event) => event.error?.kind ?? event.value))`,
  )
  await other.evaluate(`localStorage.other = 1; savedState({ key: 'k', version: 1 }).save('one')`)
  await poll(page, 'seen').toEqual(['one'])
  await expect(page.evaluate(`saved.save('x'.repeat(6e6))`)).rejects.toThrow('Storage is full')
  await other.evaluate(
    `savedState({ key: 'k', version: 2, migrations: { 1: String } }).save('two')`,
  )
  await poll(page, 'seen').toEqual(['one', 'newer'])
  await other.evaluate('localStorage.clear()')
  await poll(page, 'seen').toEqual(['one', 'newer', null])
})

describe('HTTP', () => {
  const leftovers = `[document.scripts.length - 1, Object.keys(window).filter((name) => name.startsWith('ulmus_'))]`
  const answer = ({ url, response }) => {
    const { pathname, searchParams } = new URL(url, 'http://localhost')
    response.writeHead(pathname === '/missing' ? 404 : 200, { 'content-type': 'text/javascript' })
    response.end(
      pathname === '/silent' ? '' : `${searchParams.get('cb')}(${JSON.stringify(pathname)})`,
    )
  }

  test('jsonp gives its value or a typed error, and leaves nothing behind', async () => {
    const { origin } = await api(answer)
    const page = await open(script)
    const ask = (path: string) =>
      page.evaluate(
        `jsonp({ url: '${origin}/:path', params: { path: '${path}' }, callbackKey: 'cb' }).catch((error) => error.kind)`,
      )
    expect([await ask('a b'), await ask('missing'), await ask('silent')]).toEqual([
      '/a%20b',
      'network',
      'body',
    ])
    await poll(page, leftovers).toEqual([0, []])
  })

  test('a jsonp reply that comes after its timeout is harmless', async () => {
    const { origin, seen } = await api(() => {})
    const page = await open(script)
    expect(
      await page.evaluate(
        `jsonp({ url: '${origin}', callbackKey: 'cb', timeout: 1 }).catch((error) => error.kind)`,
      ),
    ).toBe('timeout')
    await expect.poll(() => seen.length).toBe(1)
    answer(seen[0])
    await poll(page, leftovers).toEqual([0, []])
  })

  test('a relative URL works, and a refusal by CORS is a network error', async () => {
    const { origin } = await api(answer)
    const page = await open(script)
    const kinds = await page.evaluate(
      `Promise.all(['users', '${origin}'].map((url) => request({ url }).catch((error) => error.kind)))`,
    )
    expect(kinds).toEqual(['body', 'network'])
  })
})
