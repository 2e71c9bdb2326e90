// RFC 9110, sections 13 and 14, for the files of a build.
import { once } from 'node:events'
import * as fs from 'node:fs'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createSite } from 'ulmus/node'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { clientOf } from './wire'

const WHOLE = '0123456789'
const [BEFORE, THEN, AFTER] = [5, 6, 7].map((day) =>
  new Date(Date.UTC(2024, 10, day)).toUTCString(),
)

const folder = fs.mkdtempSync(join(tmpdir(), 'ulmus-conditions-'))
fs.mkdirSync(join(folder, '.vite'))
fs.writeFileSync(join(folder, '.vite/ulmus.json'), '{ "base": "/", "hashed": [], "lazy": {} }')
fs.writeFileSync(join(folder, 'index.html'), '<head></head><!--ulmus-->')
fs.writeFileSync(join(folder, 'a.txt'), WHOLE)
fs.utimesSync(join(folder, 'a.txt'), new Date(), new Date(Date.parse(THEN) + 500))

const server = createSite(folder, { default: () => new Response('app') }, new WeakMap())
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'))
afterAll(() => {
  server.close()
  fs.rmSync(folder, { recursive: true })
})

/** `TAG` in a header stands for the file's entity tag. */
async function get(given: Record<string, string>, method = 'GET') {
  const { ask } = clientOf((server.address() as AddressInfo).port)
  const { etag = '' } = (await ask({ path: '/a.txt' })).headers
  const headers = Object.entries(given).map(([name, text]) => [name, text.replace('TAG', etag)])
  return ask({ path: '/a.txt', method, headers: Object.fromEntries(headers) })
}

test.each<[Record<string, string>, number]>([
  [{ 'if-none-match': 'TAG' }, 304],
  [{ 'if-none-match': '*' }, 304],
  [{ 'if-none-match': '"a,b", W/TAG' }, 304],
  [{ 'if-none-match': '"other"' }, 200],
  [{ 'if-none-match': '"other"', 'if-modified-since': AFTER }, 200],
  [{ 'if-none-match': 'TAG', range: 'bytes=0-1' }, 304],
  [{ 'if-modified-since': THEN }, 304],
  [{ 'if-modified-since': 'Wednesday, 06-Nov-24 00:00:00 GMT' }, 304],
  [{ 'if-modified-since': 'Wed Nov  6 00:00:00 2024' }, 304],
  [{ 'if-modified-since': BEFORE }, 200],
  [{ 'if-modified-since': '2999' }, 200],
  [{ 'if-match': '"other", TAG' }, 200],
  [{ 'if-match': '*' }, 200],
  [{ 'if-match': '"other"' }, 412],
  [{ 'if-match': 'W/TAG' }, 412],
  [{ 'if-match': '"other"', 'if-none-match': 'TAG' }, 412],
  [{ 'if-match': 'TAG', 'if-unmodified-since': BEFORE }, 200],
  [{ 'if-unmodified-since': BEFORE }, 412],
  [{ 'if-unmodified-since': THEN }, 200],
  [{ range: 'bytes=0-1', 'if-range': 'TAG' }, 206],
  [{ range: 'bytes=0-1', 'if-range': THEN }, 206],
  [{ range: 'bytes=0-1', 'if-range': 'W/TAG' }, 200],
  [{ range: 'bytes=0-1', 'if-range': '"other"' }, 200],
  [{ range: 'bytes=0-1', 'if-range': AFTER }, 200],
])('%j is answered with %i', async (headers, status) => {
  expect((await get(headers)).status).toBe(status)
})

test.each([
  ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
  ['bytes=0-0', 206, '0', 'bytes 0-0/10'],
  ['BYTES=2-4, ', 206, '234', 'bytes 2-4/10'],
  ['bytes=8-99999999999999999999999', 206, '89', 'bytes 8-9/10'],
  ['bytes=-3', 206, '789', 'bytes 7-9/10'],
  ['bytes=-30', 206, WHOLE, 'bytes 0-9/10'],
  ['bytes=20-30, 2-4', 206, '234', 'bytes 2-4/10'],
  ['bytes=10-', 416, '', 'bytes */10'],
  ['bytes=-0', 416, '', 'bytes */10'],
  ['bytes=4-2', 200, WHOLE, undefined],
  ['bytes=0-1,4-5', 200, WHOLE, undefined],
  ['lines=0-1', 200, WHOLE, undefined],
])('the range %s is answered with %i', async (range, ...expected) => {
  const { status, text, headers } = await get({ range })
  expect([status, text, headers['content-range']]).toEqual(expected)
})

test('HEAD has the headers of the whole file, whatever its range', async () => {
  expect(await get({ range: 'bytes=0-1' }, 'HEAD')).toMatchObject({
    status: 200,
    headers: { 'content-length': '10', 'last-modified': THEN },
  })
})
