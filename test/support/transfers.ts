import type { RequestListener, ServerResponse } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import { expect } from 'vitest'

const SIZE = 20_000
const HEADERS = { 'content-type': 'application/octet-stream', 'content-length': SIZE }

/**
 * Sends a reply in small parts for ten seconds, or until the result is called. A busy browser joins
 * the parts that have arrived, so no fixed pause makes sure that it reports more than one.
 */
function trickle(response: ServerResponse): () => void {
  let left = SIZE / 2
  response.writeHead(200, HEADERS).write('a'.repeat(SIZE - left))
  const timer = setInterval(() => {
    if (left <= 100) return sendRest()
    response.write('a'.repeat(100))
    left -= 100
  }, 100)
  function sendRest() {
    clearInterval(timer)
    if (!response.writableEnded) response.end('a'.repeat(left))
  }
  return sendRest
}

/** The server for `transfers`. It never answers a path that it does not know. */
export function transferServer(): RequestListener {
  let tries = 0
  let sendRest = () => {}
  return async (request, response) => {
    const body = await buffer(request).catch(() => Buffer.of())
    const send = (status, type, bytes, more = {}) =>
      response
        .writeHead(status, { 'content-type': type, 'content-length': bytes.length, ...more })
        .end(bytes)
    const latin = Buffer.from([0x22, 0xe9, 0x80, 0x22])
    const path = request.url!.slice('/api/'.length)
    if (path === 'latin') send(200, 'application/json; Charset="ISO-8859-1"', latin)
    else if (path === 'refused') send(422, 'text/plain;charset=iso-8859-1', latin)
    else if (path === 'bom')
      send(200, 'text/plain;charset=latin1', Buffer.from('\uFEFF"é€"', 'utf16le'))
    else if (path === 'unknown') send(200, 'text/plain;charset=elvish', Buffer.from('"é€"'))
    else if (path === 'zipped')
      send(200, 'text/plain', gzipSync('a'.repeat(5000)), { 'content-encoding': 'gzip' })
    else if (path === 'moved') response.writeHead(307, { location: '/api/latin' }).end()
    else if (path === 'empty') response.writeHead(204).end()
    else if (path === 'flaky')
      send(tries++ % 2 ? 200 : 503, 'text/plain', Buffer.from(`${body.length}`))
    else if (path === 'reason')
      request.socket.end('HTTP/1.1 200 Готово\r\nconnection: close\r\ncontent-length: 1\r\n\r\n1')
    else if (path === 'form') {
      const headers = { 'content-type': request.headers['content-type']! }
      const form = await new Response(body, { headers }).formData()
      send(200, 'text/plain', Buffer.from(await (form.get('file') as Blob).text()))
    } else if (path === 'parts') setTimeout(trickle(response), 300)
    else if (path === 'slow') sendRest = trickle(response)
    else if (path === 'rest') {
      sendRest()
      response.writeHead(204).end()
    } else if (path === 'cut') {
      response.writeHead(200, HEADERS).write('a'.repeat(SIZE / 2))
      setTimeout(() => response.destroy(), 300)
    }
  }
}

/** Runs in Node and, as text, in a page. */
export async function transfers(http, baseUrl: string, withProgress: boolean) {
  const { request, requestResult } = http.createClient({ baseUrl, method: 'PUT', body: 'sent' })
  const reports: any[] = []
  const progress = withProgress ? (report) => reports.push(report) : undefined
  const call = (url, options = {}, signal?) =>
    request({ url, ...options }, { progress, signal }).catch((error) => [
      error.kind ?? error.name,
      error.body ?? null,
    ])
  /** Asks for the rest of a slow reply once a part of it has been reported. */
  async function watch(options) {
    const reports: any[] = []
    let asked
    function progress(report) {
      reports.push(report)
      if (report.direction === 'download') asked ??= request({ url: 'rest' })
    }
    const { success } = withProgress
      ? await requestResult({ url: 'slow', ...options }, { progress })
      : await requestResult({ url: 'parts', ...options })
    await asked
    return { success, reports }
  }
  const put = await watch({ body: new Blob([new Uint8Array(2e6)]), read: 'text' })
  const get = await watch({ method: 'GET', body: undefined, read: 'blob' })
  await call('zipped', { read: 'text' })
  const zipped = reports.at(-1) ?? null
  return {
    reports: { put: put.reports, get: get.reports, zipped },
    outcomes: {
      lengths: [put.success.length, get.success.size],
      texts: [
        await call('latin'),
        await call('bom'),
        await call('unknown'),
        await call('latin', { read: 'text' }),
      ],
      refused: await call('refused'),
      moved: await call('moved', {
        read: (response) => [new URL(response.clone().url).pathname, response.redirected],
      }),
      manual: await call('moved', { redirect: 'manual', read: (response) => response.ok }),
      reason: await call('reason'),
      empty: await call('empty'),
      form: await call('form', {
        body: undefined,
        form: { file: new Blob(['leaf']) },
        read: 'text',
      }),
      retried: await call('flaky', { retry: { times: 1, delay: 1 } }),
      patient: await call('latin', { timeout: Infinity }),
      cut: await call('cut'),
      late: await call('silent', { timeout: 50 }),
      aborted: await call('silent', {}, AbortSignal.timeout(50)),
    },
  }
}

export function checkTransfers({ reports, outcomes }, withProgress: boolean) {
  expect(outcomes).toEqual({
    lengths: [SIZE, SIZE],
    texts: ['é€', 'é€', 'é€', '"é€"'],
    refused: ['status', 'é€'],
    moved: ['/api/latin', true],
    manual: false,
    reason: 1,
    empty: null,
    form: 'leaf',
    retried: 4,
    patient: 'é€',
    cut: ['network', null],
    late: ['timeout', null],
    aborted: ['TimeoutError', null],
  })
  if (!withProgress) return
  expect(reports.put).toContainEqual({ direction: 'upload', loaded: 2e6, total: 2e6 })
  for (const all of [reports.put, reports.get]) {
    expect(all.filter(({ direction }) => direction === 'download').length).toBeGreaterThan(1)
    expect(all.at(-1)).toEqual({ direction: 'download', loaded: SIZE, total: SIZE })
  }
  expect(reports.zipped.total ?? Infinity).toBeGreaterThanOrEqual(reports.zipped.loaded)
}
