// Reaches the open page, through the development server that runs for this folder.
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import * as http from 'node:http'
import * as https from 'node:https'
import { dirname, join, relative } from 'node:path'
import { text } from 'node:stream/consumers'
import {
  type AgentReply,
  type AgentRequest,
  NOTES_FOLDER,
  PAGE_DEADLINE,
  type ServerNote,
} from '../../src/history/agent-protocol'

const foldersAbove = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...foldersAbove(dirname(folder))]

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

function notesIn(folder: string): ServerNote[] {
  try {
    return readdirSync(folder)
      .map((name) => join(folder, name))
      .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)
      .flatMap((file) => {
        const note = JSON.parse(readFileSync(file, 'utf8')) as ServerNote
        // A server that is killed leaves its note behind.
        return isAlive(note.pid) ? note : (rmSync(file), [])
      })
  } catch {
    return []
  }
}

/** The servers whose root is this folder, or is inside or around it. The newest comes first. */
function runningServers(): ServerNote[] {
  const here = process.cwd()
  const isInside = (outer: string, inner: string): boolean =>
    !relative(outer, inner).startsWith('..')
  return foldersAbove(here)
    .flatMap((folder) => notesIn(join(folder, 'node_modules', NOTES_FOLDER)))
    .filter(({ root }) => isInside(here, root) || isInside(root, here))
}

function post({ url, token }: ServerNote, request: AgentRequest): Promise<AgentReply> {
  const options = {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
    signal: AbortSignal.timeout(2 * PAGE_DEADLINE),
    // The note has named the server, which is on this machine and signs its own certificate.
    rejectUnauthorized: false,
  }
  return new Promise((resolve, reject) => {
    const sent = (url.startsWith('https:') ? https : http).request(url, options, (response) => {
      const { statusCode } = response
      if (statusCode === 200) return void text(response).then(JSON.parse).then(resolve, reject)
      response.resume()
      reject(
        new Error(statusCode === 413 ? 'the request is over 1 MB' : `it answered ${statusCode}`),
      )
    })
    sent.on('error', reject).end(JSON.stringify(request))
  })
}

export async function askPage(request: AgentRequest): Promise<{ heading: string; text: string }> {
  const [server] = runningServers()
  if (!server)
    throw new Error(
      "No development server with Ulmus's Vite plugin runs for this folder. Start it, as with npm run dev, and open the app in a browser. Or pass a history file as file.",
    )
  const reply = await post(server, request).catch((cause: Error) => {
    throw new Error(`The development server did not take the request: ${cause.message}.`, { cause })
  })
  if ('problem' in reply) throw new Error(reply.problem)
  return reply
}
