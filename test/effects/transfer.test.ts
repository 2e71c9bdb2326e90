import { Effect, runProgram, Sub } from 'ulmus'
import * as http from 'ulmus/http'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { createClient } from 'ulmus/http'
import { api, reply } from '../support/api'
import { serve } from '../support/serve'
import { checkTransfers, transfers, transferServer } from '../support/transfers'

const DAY = 86_400_000
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
  vi.unstubAllGlobals()
})

test.each([false, true])(
  'replies are read alike, with progress: %s',
  { tags: 'long' },
  async (withProgress) => {
    const { origin, close } = await serve(transferServer())
    onTestFinished(close)
    checkTransfers(await transfers(http, `${origin}/api`, withProgress), withProgress)
  },
)

test('progress arrives as actions, and a transport is used in place of XMLHttpRequest', async () => {
  vi.stubGlobal('XMLHttpRequest', class {})
  const transport = { base: 'http://localhost', fetch: () => new Response('12') }
  const send = (_, context) => http.request({ url: '/', body: 'abc' }, { ...context, transport })
  const store = runProgram<any[], any>({
    init: () => [
      [],
      Effect.from({ promise: send, progress: (report) => report, then: (value) => value }),
    ],
    update: (all, action) => [[...all, action], []],
  })
  await expect
    .poll(store.getState)
    .toEqual([
      { direction: 'upload', loaded: 0, total: 3 },
      { direction: 'upload', loaded: 3, total: 3 },
      { direction: 'download', loaded: 2, total: null },
      12,
    ])
})

test("a client takes each call's token from its context, and keeps it under its base", async () => {
  const { origin, seen } = await api((call) => reply(call, null))
  const client = http.createClient({
    baseUrl: `${origin}/api/`,
    query: { v: 1 },
    headers: ({ token }: { token: string }) => ({ Authorization: token, 'X-A': 'shared' }),
  })
  await client.request({ url: '/a/:id', params: { id: 7 } }, { context: { token: 'one' } })
  await client.requestEither({ url: 'b', headers: { 'x-a': 'own' } }, { context: { token: 'two' } })
  expect(seen.map(({ url, headers }) => [url, headers.authorization, headers['x-a']])).toEqual([
    ['/api/a/7?v=1', 'one', 'shared'],
    ['/api/b?v=1', 'two', 'own'],
  ])
  for (const url of [`${origin}/c`, '../c', '%2e%2e/c']) {
    await expect(client.request({ url }, { context: { token: '' } })).rejects.toThrow(
      'leads out of',
    )
  }
})

test.each([
  'Sun, 06 Nov 2061 08:49:37 GMT',
  'Sunday, 06-Nov-61 08:49:37 GMT',
  'Sun Nov  6 08:49:37 2061',
])('Retry-After: %s is GMT, and a month is waited out', async (date) => {
  vi.stubEnv('TZ', 'Asia/Tokyo')
  vi.useFakeTimers({ now: Date.UTC(2061, 10, 6, 8, 49, 37) - 30 * DAY })
  const fetch = vi.fn(() => new Response(null, { status: 503, headers: { 'retry-after': date } }))
  const context: any = { transport: { base: 'http://localhost', fetch } }
  const result = http.requestResult({ url: '/', retry: { times: 1, maxDelay: Infinity } }, context)
  await vi.advanceTimersByTimeAsync(30 * DAY - 1)
  expect(fetch).toHaveBeenCalledTimes(1)
  await vi.advanceTimersByTimeAsync(1)
  expect(fetch).toHaveBeenCalledTimes(2)
  await result
})

test.each([
  [30 * DAY, ['delay', 'every', 'every', 'timeout']],
  [Infinity, []],
])('a time of %d ms is waited out', async (ms, expected) => {
  vi.useFakeTimers()
  const transport = { base: 'http://localhost', fetch: () => new Promise(() => {}) }
  const send = (_, context) => http.request({ url: '/', timeout: ms }, { ...context, transport })
  const store = runProgram<string[], string>({
    init: () => [
      [],
      Effect.batch(
        Effect.delay(ms, Effect.from({ action: 'delay' })),
        Effect.from({ promise: send, error: () => 'timeout' }),
      ),
    ],
    update: (all, action) => [[...all, action].sort(), []],
    subscriptions: () => Sub.every(ms, () => 'every'),
  })
  await vi.advanceTimersByTimeAsync(30 * DAY - 1)
  expect(store.getState()).toEqual([])
  await vi.advanceTimersByTimeAsync(30 * DAY + 1)
  expect(store.getState()).toEqual(expected)
  store.stop()
})

test('a client whose headers need a context says so when the call has none', async () => {
  const api: any = createClient({ baseUrl: '/api', headers: ({ token }: any) => ({ token }) })
  await expect(api.request({ url: '/a' })).rejects.toThrow('need a context, and the call has none')
})
