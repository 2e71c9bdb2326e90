import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { brotliCompressSync, deflateSync, gunzipSync, gzipSync } from 'node:zlib'
import { createListener } from 'ulmus/node'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../support/serve'
import { clientOf, logged } from './wire'

async function listen(listener: Parameters<typeof serve>[0]) {
  const { server, origin, close } = await serve(listener)
  onTestFinished(close)
  return { origin, ...clientOf((server.address() as AddressInfo).port) }
}
const start = (answer: (request: Request) => any) => listen(createListener(answer))
const bytesOf = (text: string) => new TextEncoder().encode(text)
const POST = { method: 'POST' }

describe("a request's body", () => {
  describe.each([300_000, 5_000_000])('of %i bytes', (size) => {
    test.each<[string, (request: Request) => unknown]>([
      ['left unread', () => {}],
      ['looked at', ({ body }) => body],
      ['cancelled at once', ({ body }) => body!.cancel()],
      ['cancelled after a wait', ({ body }) => nextTurn().then(() => body!.cancel())],
      ['read in part', ({ body }) => body!.getReader().read()],
      ['cloned, and read once', (request) => request.clone().text()],
      [
        'read in part, and cancelled',
        async ({ body }) => {
          const reader = body!.getReader()
          await reader.read()
          await reader.cancel()
        },
      ],
    ])('is %s: the answer arrives, and the connection serves the next', async (_, use) => {
      const { ask } = await start(async (request) => {
        if (request.method === 'GET') return new Response('next')
        await use(request)
        return new Response('refused', { status: 413 })
      })
      const first = await ask(POST, Buffer.alloc(size))
      const second = await ask()
      expect([first.status, first.text, second.text]).toEqual([413, 'refused', 'next'])
      expect(second.socket === first.socket).toBe(true)
    })
  })

  test('can be streamed back', async () => {
    const { ask } = await start(({ body }) => new Response(body))
    expect((await ask(POST, Buffer.alloc(5_000_000))).bytes.length).toBe(5_000_000)
  })

  test('can be read after the answer, and fails if it was too large to keep', async () => {
    const requests: Request[] = []
    const { ask } = await start((request) => (requests.push(request), new Response()))
    await ask(POST, 'x'.repeat(300_000))
    await ask(POST, 'x'.repeat(5_000_000))
    await ask()
    expect((await requests[0].text()).length).toBe(300_000)
    await expect(requests[1].text()).rejects.toThrow()
  })

  test('fails, and the signal aborts, when the client leaves in the middle', async () => {
    const errors = logged()
    let seen: { signal: AbortSignal; text: Promise<string> } | undefined
    const { open } = await start(async (request) => {
      seen = { signal: request.signal, text: request.text() }
      return new Response(await seen.text)
    })
    const sent = open({ ...POST, headers: { 'content-length': 10 } })
    sent.write('half')
    await expect.poll(() => seen).toBeDefined()
    sent.destroy()
    await expect(seen!.text).rejects.toThrow()
    await expect.poll(() => seen!.signal.aborted).toBe(true)
    expect(errors).not.toHaveBeenCalled()
  })
})

describe('a target', () => {
  test.each([
    ['GET', '/a?b', 200, '/a?b'],
    ['GET', '//other.test/a', 200, '//other.test/a'],
    ['GET', 'http://other.test/a?b', 200, '/a?b'],
    ['GET', 'HTTP://other.test?b', 200, '/?b'],
    ['GET', 'ftp://other.test/a', 400, ''],
    ['GET', '*', 400, ''],
    ['OPTIONS', '*', 204, ''],
    ['TRACE', '/', 501, ''],
  ])('%s %s is answered with %i', async (method, path, status, text) => {
    const { ask } = await start(({ url }) => new Response(url.replace(/^\w+:\/\/[^/]+/, '')))
    expect(await ask({ method, path })).toMatchObject({ status, text })
  })

  test('never takes its origin from the client', async () => {
    const { ask } = await start(({ url }) => new Response(url))
    expect((await ask({ headers: { host: 'other.test' } })).text).toBe('http://localhost/')
    expect((await ask({ path: 'http://other.test/' })).text).toBe('http://localhost/')
  })
})

describe('a response', () => {
  const TEXT = JSON.stringify({ trees: Array(200).fill('elm') })
  const CODERS = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync }

  describe.each(Object.entries(CODERS))('in %s', (coding, encode) => {
    const headers = { 'content-encoding': coding, 'content-length': `${encode(TEXT).length}` }

    test.each<[string, (reply: Response) => Response]>([
      ['as it is', (reply) => reply],
      ['in a new Response', (reply) => new Response(reply.body, reply)],
    ])('that fetch has decoded can be passed on %s', async (_, pass) => {
      const api = await listen((_, outgoing) => outgoing.writeHead(200, headers).end(encode(TEXT)))
      const { origin } = await start(async () => pass(await fetch(api.origin)))
      expect(await (await fetch(origin)).text()).toBe(TEXT)
    })

    test('that the app has encoded stays so', async () => {
      const { ask } = await start(() => new Response(encode(TEXT), { headers }))
      expect(await ask()).toMatchObject({ headers, bytes: encode(TEXT) })
    })
  })

  test('that is an archive is decoded only once', async () => {
    const api = await listen((_, outgoing) =>
      outgoing.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(gzipSync(TEXT))),
    )
    const { origin } = await start(() => fetch(api.origin))
    expect(`${gunzipSync(await (await fetch(origin)).arrayBuffer())}`).toBe(TEXT)
  })

  test("from fetch leaves behind the headers of that fetch's connection", async () => {
    const api = await listen((_, outgoing) =>
      outgoing.writeHead(200, { connection: 'close, x-hop', 'x-hop': '1', 'x-end': '1' }).end('a'),
    )
    const { headers } = await (await start(() => fetch(api.origin))).ask()
    expect([headers.connection, headers['x-hop'], headers['x-end']]).toEqual([
      'keep-alive',
      undefined,
      '1',
    ])
  })

  test('keeps its status text', async () => {
    const { ask } = await start(() => new Response('', { status: 402, statusText: 'Pay up' }))
    expect((await ask()).statusMessage).toBe('Pay up')
  })

  test('to HEAD ends at once, and its endless body is cancelled', async () => {
    const cancel = vi.fn()
    const { ask } = await start(() => new Response(new ReadableStream({ cancel })))
    expect((await ask({ method: 'HEAD' })).status).toBe(200)
    await expect.poll(() => cancel).toHaveBeenCalled()
  })

  test.each(['text/event-stream', 'application/x-ndjson'])(
    'of silent %s opens at once, and is cancelled when the client leaves',
    async (type) => {
      const [cancel, errors] = [vi.fn(), logged()]
      const headers = { 'content-type': type }
      const { origin } = await start(
        () => new Response(new ReadableStream({ cancel }), { headers }),
      )
      await (await fetch(origin)).body!.cancel()
      await expect.poll(() => cancel).toHaveBeenCalled()
      expect(errors).not.toHaveBeenCalled()
    },
  )

  test('is cancelled if the client has left before it was made', async () => {
    const [cancel, asked] = [vi.fn(), vi.fn()]
    const { open } = await start(async ({ signal }) => {
      asked()
      await once(signal, 'abort')
      return new Response(new ReadableStream({ cancel }))
    })
    const sent = open().end()
    await expect.poll(() => asked).toHaveBeenCalled()
    sent.destroy()
    await expect.poll(() => cancel).toHaveBeenCalled()
  })

  test('that fails in the middle is not passed off as whole', async () => {
    const errors = logged()
    let source!: ReadableStreamDefaultController
    const { origin } = await start(
      () =>
        new Response(new ReadableStream({ start: (own) => (source = own).enqueue(bytesOf('a')) })),
    )
    const response = await fetch(origin)
    source.error(new Error('Broken'))
    await expect(response.text()).rejects.toThrow()
    expect(errors).toHaveBeenCalledOnce()
  })

  test('that is shorter than its Content-Length fails at once', async () => {
    const errors = logged()
    const { ask } = await start(() => new Response('abc', { headers: { 'content-length': '9' } }))
    await expect(ask()).rejects.toThrow()
    expect(errors).toHaveBeenCalledOnce()
  })

  const headers = { 'cache-control': 'max-age=60', 'content-length': '1' }
  test.each<[string, () => unknown]>([
    ['is missing', () => undefined],
    ['is a network error', () => Response.error()],
    [
      'has a header that HTTP forbids',
      () => new Response('a', { headers: { ...headers, x: '\x01' } }),
    ],
    [
      'has been read',
      async () => {
        const response = new Response('a', { headers })
        await response.text()
        return response
      },
    ],
  ])('that %s is a bare 500, and is logged', async (_, answer) => {
    const errors = logged()
    const { status, text, headers } = await (await start(answer)).ask()
    expect([status, text, headers['cache-control']]).toEqual([500, '', undefined])
    expect(errors).toHaveBeenCalledOnce()
  })
})
