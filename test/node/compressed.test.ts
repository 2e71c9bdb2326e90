import { once } from 'node:events'
import * as fs from 'node:fs'
import { get, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import { createListener, createSite } from 'ulmus/node'
import { afterAll, expect, test } from 'vitest'
import { compressFolder } from '../../devtools/vite/compress'

const folder = fs.mkdtempSync(join(tmpdir(), 'ulmus-compressed-'))
const SCRIPT = 'console.log("elm");\n'.repeat(100)
const write = (name: string, text: string) => fs.writeFileSync(join(folder, name), text)
for (const name of ['app.js', 'edited.js', 'own.js', 'photo.png']) write(name, SCRIPT)
write('own.js.gz', "The app's own")
write('tiny.css', 'a{}')
write('index.html', '<head></head><!--ulmus-->')
const compressed = await compressFolder(folder)
fs.mkdirSync(join(folder, '.vite'))
write('.vite/ulmus.json', JSON.stringify({ base: '/', hashed: [], lazy: {}, compressed }))

const module = { default: (request: Request) => new Response(request.url) }
const server = createSite(folder, module, new WeakMap(), { origin: 'https://Trees.example:443/' })
await once(server.listen(0, '127.0.0.1'), 'listening')
afterAll(() => {
  server.close().closeAllConnections()
  fs.rmSync(folder, { recursive: true })
})

async function ask(path: string, headers = {}) {
  const { port } = server.address() as AddressInfo
  const response = await new Promise<IncomingMessage>((done) =>
    get({ host: '127.0.0.1', port, path, headers }, done),
  )
  const bytes = await buffer(response)
  const coding = response.headers['content-encoding']
  const decode = { br: brotliDecompressSync, gzip: gunzipSync }[coding!] ?? ((same) => same)
  return {
    ...response.headers,
    status: response.statusCode,
    coding,
    size: bytes.length,
    text: bytes.length ? `${decode(bytes)}` : '',
  }
}

test.each([
  ['gzip, deflate, br, zstd', 'br'],
  ['gzip', 'gzip'],
  ['X-GZIP', 'gzip'],
  ['br;q=0.5, gzip ; q=0.8', 'gzip'],
  ['br;q=0, *', 'gzip'],
  ['*', 'br'],
  ['br;q=0.1, identity', undefined],
  ['gzip;q=0, br;q=nonsense', undefined],
  ['', undefined],
])('a client that accepts "%s" gets %s', async (accepted, coding) => {
  const reply = await ask('/app.js', { 'accept-encoding': accepted })
  expect(reply).toMatchObject({
    coding,
    text: SCRIPT,
    vary: 'Accept-Encoding',
    'content-length': `${reply.size}`,
  })
  expect(reply['content-type']).toContain('javascript')
})

test('each coding has a tag of its own, and a range is of the file itself', async () => {
  const br = { 'accept-encoding': 'br' }
  const { etag } = await ask('/app.js', br)
  expect(await ask('/app.js', { ...br, 'if-none-match': etag })).toMatchObject({
    status: 304,
    vary: 'Accept-Encoding',
  })
  expect((await ask('/app.js', { 'if-none-match': etag })).status).toBe(200)
  expect(await ask('/app.js', { ...br, range: 'bytes=0-6' })).toMatchObject({
    status: 206,
    coding: undefined,
    text: 'console',
  })
})

test('a file is sent as it is if it has changed since the build, or has no smaller copy', async () => {
  write('edited.js', 'Edited')
  const gzip = { 'accept-encoding': 'gzip' }
  expect((await ask('/edited.js', gzip)).text).toBe('Edited')
  for (const path of ['/tiny.css', '/photo.png', '/own.js'])
    expect((await ask(path, gzip)).coding).toBeUndefined()
  expect((await ask('/own.js.gz')).text).toBe("The app's own")
})

test("a request's URL has the public origin, whatever its Host", async () => {
  expect((await ask('/trees?a=1', { host: 'other.example' })).text).toBe(
    'https://trees.example/trees?a=1',
  )
  for (const origin of ['trees.example', 'https://trees.example/app', 'ftp://trees.example'])
    expect(() => createListener(module.default, { origin })).toThrow(`The origin is "${origin}".`)
})
