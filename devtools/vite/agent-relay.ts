// Carries the requests of `ulmus mcp` to the open page. A request needs a token from a file that
// only the user can read, and is refused if a browser sent it, so no site can use this path.
import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import type { IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { dirname, join } from 'node:path'
import { json } from 'node:stream/consumers'
import type { ViteDevServer, WebSocketClient } from 'vite'
import {
  AGENT_EVENTS,
  AGENT_PATH,
  type AgentReply,
  NOTES_FOLDER,
  PAGE_DEADLINE,
  type ServerNote,
} from '../../src/history/agent-protocol'

const MAX_REQUEST = 1_000_000

function modulesAbove(folder: string): string | undefined {
  const modules = join(folder, 'node_modules')
  if (existsSync(modules)) return modules
  return dirname(folder) === folder ? undefined : modulesAbove(dirname(folder))
}

function leaveNote({ httpServer, config }: ViteDevServer, token: string): void {
  const modules = modulesAbove(config.root)
  const bound = httpServer!.address() as AddressInfo | string
  if (!modules || typeof bound === 'string') return
  const { address, port } = bound
  const own = { '::': '::1', '0.0.0.0': '127.0.0.1' }[address] ?? address
  const host = own.includes(':') ? `[${own}]` : own
  const url = `${config.server.https ? 'https' : 'http'}://${host}:${port}${AGENT_PATH}`
  const note: ServerNote = { root: config.root, url, token, pid: process.pid }
  // Vite serves this folder too, so the name must not be guessed.
  const file = join(modules, NOTES_FOLDER, `${randomUUID()}.json`)
  try {
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, JSON.stringify(note), { mode: 0o600 })
  } catch (error) {
    return config.logger.warn(`Ulmus: ulmus mcp cannot reach this server. ${String(error)}`)
  }
  httpServer!.once('close', () => rmSync(file, { force: true }))
}

/** Makes the function that puts a request to the page which last had the focus. */
function pageLink({ ws }: ViteDevServer): (request: unknown) => Promise<AgentReply> {
  const pages = new Set<WebSocketClient>()
  const waiting = new Map<string, (reply: AgentReply) => void>()
  ws.on(AGENT_EVENTS.present, (_, page) => {
    if (!pages.delete(page)) page.socket.once('close', () => pages.delete(page))
    pages.add(page)
  })
  ws.on(AGENT_EVENTS.reply, (data: { id?: string; reply: AgentReply } | undefined) =>
    waiting.get(data?.id ?? '')?.(data!.reply),
  )

  return (request) =>
    new Promise((resolve) => {
      const page = [...pages].at(-1)
      if (!page) return resolve({ problem: 'No page is open. Open the app in a browser.' })
      const id = randomUUID()
      const end = (reply: AgentReply): void => {
        clearTimeout(timer)
        waiting.delete(id)
        resolve(reply)
      }
      const problem = 'The page did not answer. It may be paused, frozen or reloading.'
      const timer = setTimeout(end, PAGE_DEADLINE, { problem })
      waiting.set(id, end)
      page.send(AGENT_EVENTS.request, { id, request })
    })
}

function refusalOf({ method, headers }: IncomingMessage, token: string): number | undefined {
  const isBrowser = 'origin' in headers || 'sec-fetch-site' in headers
  if (isBrowser || method !== 'POST' || headers.authorization !== `Bearer ${token}`) return 403
  if (!(Number(headers['content-length']) <= MAX_REQUEST)) return 413
}

export function relayAgent(vite: ViteDevServer): void {
  if (!vite.httpServer) return
  const token = randomUUID()
  const ask = pageLink(vite)
  vite.httpServer.once('listening', () => leaveNote(vite, token))
  vite.middlewares.use(AGENT_PATH, (request, response) => {
    const refusal = refusalOf(request, token)
    if (refusal) return void response.writeHead(refusal).end()
    json(request)
      .then(ask)
      .then(
        (reply) => response.end(JSON.stringify(reply)),
        () => response.writeHead(400).end(),
      )
  })
}
