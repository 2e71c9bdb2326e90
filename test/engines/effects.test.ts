import { randomBytes } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import { expect, onTestFinished, test } from 'vitest'
import { bundle, useEngine } from '../support/engines'
import { serve } from '../support/serve'
import { checkTransfers, transfers, transferServer } from '../support/transfers'

const browser = useEngine()

test('replies are read alike with and without progress, and an opaque one reaches its reader', async () => {
  const script = await bundle(`import * as http from 'ulmus/http'; window.http = http`)
  const answer = transferServer()
  const { origin, close } = await serve((request, response) => {
    if (request.url!.startsWith('/api/')) return answer(request, response)
    const isScript = request.url === '/script.js'
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html')
    response.end(
      isScript ? script : '<!doctype html><script type="module" src="/script.js"></script>',
    )
  })
  onTestFinished(close)
  const page = await browser.visit(origin)
  for (const withProgress of [false, true]) {
    checkTransfers(
      await page.evaluate(`(${transfers})(http, '/api', ${withProgress})`),
      withProgress,
    )
  }
  // The server itself is another origin than the page's.
  const opaque = `http.request({ url: '${origin}/api/empty', mode: 'no-cors', read: ({ type }) => type })`
  expect(await page.evaluate(opaque)).toBe('opaque')
})

test("a download's total is its true size or null, whatever the encoding and the origin", async () => {
  const text = randomBytes(300_000).toString('hex')
  const script = await bundle(`import * as http from 'ulmus/http'; window.http = http`)
  const { origin, close } = await serve((request, response) => {
    request.resume()
    if (!request.url!.startsWith('/api/'))
      return void response
        .setHeader('content-type', 'text/html; charset=utf-8')
        .end(`<!doctype html><script type="module">${script}</script>`)
    const isPacked = request.url!.endsWith('gzip')
    const body = isPacked ? gzipSync(text) : Buffer.from(text)
    response.writeHead(200, {
      'access-control-allow-origin': '*',
      'content-type': 'application/octet-stream',
      'content-length': body.length,
      ...(isPacked && { 'content-encoding': 'gzip' }),
    })
    // The first part gives fewer bytes than the whole has when it is compressed.
    response.write(body.subarray(0, 50_000))
    setTimeout(() => response.end(body.subarray(50_000)), 120)
  })
  onTestFinished(close)
  const page = await browser.visit(origin)
  const totals = (url: string, body?: string) =>
    page.evaluate(
      async (url, body) => {
        const seen = new Set()
        const progress = ({ direction, total }) => direction === 'download' && seen.add(total)
        await (window as any).http.request({ url, body, read: 'text' }, { progress })
        return [...seen]
      },
      url,
      body,
    )
  // With a body it goes by XMLHttpRequest.
  for (const body of [undefined, 'sent']) {
    expect(await totals('/api/plain', body)).toEqual([text.length])
    expect(await totals('/api/gzip', body)).toEqual([null])
    expect(await totals(`${origin}/api/gzip`, body)).toEqual([null])
  }
})

test('keys that compose or type a character are told from shortcuts', async () => {
  const page = await browser.open(
    await bundle(`
      import { runProgram } from 'ulmus'
      import { onKey } from 'ulmus/browser'
      window.fires = ([platform, combination, target, { altGraph, keyCode, ...init }]) => {
        Object.defineProperty(navigator, 'platform', { value: platform, configurable: true })
        const store = runProgram({
          init: () => [false, []],
          update: () => [true, []],
          subscriptions: () => onKey(combination, () => 1),
        })
        const event = new KeyboardEvent('keydown', { bubbles: true, ...init })
        Object.defineProperties(event, { keyCode: { value: keyCode }, getModifierState: { value: () => !!altGraph } })
        document.querySelector(target).dispatchEvent(event)
        store.stop()
        return store.getState()
      }`),
    { body: '<input>' },
  )
  const at = { key: '@', code: 'KeyL', altKey: true }
  const altGr = { ctrlKey: true, altKey: true, altGraph: true }
  const cases = [
    ['MacIntel', 'Escape', 'input', { key: 'Escape', keyCode: 229 }, false],
    ['MacIntel', 'Escape', 'input', { key: 'Escape', keyCode: 27 }, true],
    ['MacIntel', '@', 'body', at, true],
    ['MacIntel', '@', 'input', at, false],
    ['MacIntel', '\\', 'body', { key: '\\', code: 'Digit7', altKey: true, shiftKey: true }, true],
    ['MacIntel', 'Mod+[', 'input', { key: '[', code: 'Digit5', altKey: true, metaKey: true }, true],
    ['MacIntel', 'Alt+K', 'body', { key: '˚', code: 'KeyK', altKey: true }, true],
    ['MacIntel', 'a', 'body', { key: 'å', code: 'KeyA', altKey: true }, false],
    ['Win32', '@', 'body', at, false],
    ['Win32', '@', 'body', { key: '@', code: 'KeyQ', ...altGr }, true],
    ['Win32', '@', 'input', { key: '@', code: 'KeyQ', ...altGr }, false],
    ['Win32', 'Ctrl+Alt+E', 'input', { key: '€', code: 'KeyE', ...altGr }, false],
  ]
  expect(
    await page.evaluate(`${JSON.stringify(cases)}.map((row) => [...row.slice(0, 4), fires(row)])`),
  ).toEqual(cases)
})
