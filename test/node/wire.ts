import { once } from 'node:events'
import { Agent, type IncomingMessage, request, type RequestOptions } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { onTestFinished, vi } from 'vitest'

/** A client with one connection. Unlike `fetch`, it sends any target and header, and decodes nothing. */
export function clientOf(port: number) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 })
  onTestFinished(() => agent.destroy())
  const open = (options: RequestOptions = {}) =>
    request({ host: '127.0.0.1', port, agent, ...options }).on('error', () => {})

  async function ask(options: RequestOptions = {}, body?: string | Buffer) {
    const sent = open(options).end(body)
    const [response] = (await once(sent, 'response')) as [IncomingMessage]
    const { statusCode: status, statusMessage, headers, socket } = response
    const bytes = await buffer(response)
    return { status, statusMessage, headers, socket, bytes, text: `${bytes}` }
  }
  return { open, ask }
}

export function logged() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => spy.mockRestore())
  return spy
}
