import { once } from 'node:events'
import * as fs from 'node:fs'
import { get } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Answer, createSite } from 'ulmus/node'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { clientOf, logged } from './wire'

const scratch = fs.mkdtempSync(join(tmpdir(), 'ulmus-site-'))
const FILES = {
  'secret.txt': 'secret',
  'client/.vite/ulmus.json': '{ "base": "/", "hashed": ["assets/a-12345678.js"], "lazy": {} }',
  'client/.env': 'secret',
  'client/.well-known/security.txt': 'contact',
  'client/index.html': '<head></head><!--ulmus-->',
  'client/assets/a-12345678.js': '0123456789',
  'client/é 1.svg': '<svg/>',
  'client/empty.bin': '',
}
for (const [name, content] of Object.entries(FILES)) {
  fs.mkdirSync(dirname(join(scratch, name)), { recursive: true })
  fs.writeFileSync(join(scratch, name), content)
}

const fromApp: Answer = () => new Response('app', { status: 404 })
let answer = fromApp
function answerWith(own: Answer) {
  answer = own
  onTestFinished(() => void (answer = fromApp))
}
const server = createSite(
  join(scratch, 'client'),
  { default: (...args) => answer(...args), upgrade: () => Promise.reject(new Error('Refused')) },
  new WeakMap(),
)
let port: number
const ask = (path: string, init?: RequestInit) => fetch(`http://127.0.0.1:${port}${path}`, init)

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  port = (server.address() as AddressInfo).port
})
afterAll(() => {
  server.close().closeAllConnections()
  fs.rmSync(scratch, { recursive: true })
})

test.each([
  ['/assets/a-12345678.js?v=1', '0123456789', 'text/javascript; charset=utf-8', /immutable/],
  ['/%C3%A9%201.svg', '<svg/>', 'image/svg+xml', /^no-cache$/],
  ['/.well-known/security.txt', 'contact', 'text/plain; charset=utf-8', /^no-cache$/],
  ['/empty.bin', '', 'application/octet-stream', /^no-cache$/],
])('%s has its type and caching, and is not sent twice', async (path, body, type, caching) => {
  const response = await ask(path)
  expect([await response.text(), response.headers.get('content-type')]).toEqual([body, type])
  expect(response.headers.get('cache-control')).toMatch(caching)
  const headers = { 'if-none-match': response.headers.get('etag')! }
  expect((await ask(path, { headers })).status).toBe(304)
})

test.each([
  '/../secret.txt',
  '/%2e%2e/secret.txt',
  '/assets/..%2f..%2fsecret.txt',
  '/assets%2f..%2f..%2fsecret.txt',
  '/assets%5c..%5c..%5csecret.txt',
  `/${scratch}/secret.txt`,
  '/.env',
  '/.vite/ulmus.json',
  '/index.html%00',
  '/%E0%A4%A',
  '/assets',
  '/',
])('%s is no file, and goes to the app', async (path) => {
  // fetch would resolve the dots before it sent the path.
  const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response')
  expect(await text(response)).toBe('app')
})

test("a file's tag follows its content, whatever its date and size", async () => {
  const file = join(scratch, 'client/release.txt')
  const tagOf = async (content: string) => {
    fs.writeFileSync(file, content)
    fs.utimesSync(file, 1, 1)
    await sleep(20)
    return (await ask('/release.txt')).headers.get('etag')
  }
  const first = await tagOf('one')
  expect(await tagOf('two')).not.toBe(first)
  expect(await tagOf('one')).toBe(first)
})

test('an offer of another protocol than WebSocket is declined, and the request is answered', async () => {
  answerWith(async (request) => new Response(`${request.method} ${(await request.text()).length}`))
  const { ask } = clientOf(port)
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' }
  expect((await ask({ headers })).text).toBe('GET 0')
  expect((await ask({ headers, method: 'POST' }, 'x'.repeat(300_000))).text).toBe('POST 300000')
  expect((await ask({ headers, path: '/assets/a-12345678.js' })).text).toBe('0123456789')
})

test("a post reaches the app even at a file's path, and each of its cookies is set", async () => {
  const headers = ['a=1', 'b=2'].map((cookie): [string, string] => ['set-cookie', cookie])
  answerWith(async (request) => new Response(await request.text(), { headers }))
  const response = await ask('/index.html', { method: 'POST', body: 'sent' })
  expect([await response.text(), response.headers.getSetCookie()]).toEqual(['sent', ['a=1', 'b=2']])
})

test('an error in an answer or an upgrade is logged, and ends only that request', async () => {
  const errors = logged()
  answerWith(() => Promise.reject(new Error('Broken')))
  const response = await ask('/')
  expect([response.status, await response.text()]).toEqual([500, ''])
  await once(new WebSocket(`ws://127.0.0.1:${port}/`), 'error')
  expect(errors.mock.calls.map(([{ message }]) => message)).toEqual(['Broken', 'Refused'])
  expect((await ask('/index.html')).status).toBe(200)
})
