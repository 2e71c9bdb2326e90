import type { IncomingHttpHeaders, ServerResponse } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'
import { serve } from './serve'

export interface Seen {
  method: string
  url: string
  headers: IncomingHttpHeaders
  body: string
  response: ServerResponse
}

/** A local server for one test. It records each request, and `answer` gets it with its number. */
export async function api(answer: (seen: Seen, index: number) => unknown) {
  const seen: Seen[] = []
  const { origin, close } = await serve(async (request, response) => {
    const { method = '', url = '', headers } = request
    const entry = { method, url, headers, body: String(await buffer(request)), response }
    answer(entry, seen.push(entry) - 1)
  })
  onTestFinished(close)
  return { origin, seen }
}

/** Ends a response with JSON. */
export const reply = ({ response }: Seen, value: unknown, status = 200, headers = {}) =>
  response
    .writeHead(status, { 'content-type': 'application/json', ...headers })
    .end(JSON.stringify(value))
