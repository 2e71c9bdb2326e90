import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, rmdirSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, inject } from 'vitest'
import { projectRoot } from './root'

/** The files that come first may take this many milliseconds in all. */
const LONGEST_WAIT = 1_800_000

/** Vite runs one server on a cache, so the files of a run take turns. The result ends the turn. */
export async function takeTurn(server: string) {
  const lock = join(inject('runFolder' as never) as string, `${server}-in-use`)
  for (;;) {
    try {
      mkdirSync(lock)
      return () => rmdirSync(lock)
    } catch (error) {
      if (error.code !== 'EEXIST') throw error
      await sleep(200)
    }
  }
}

const originOf = (server: ChildProcess) =>
  new Promise<string>((resolve, reject) => {
    let output = ''
    server.stdout!.on('data', (text) => {
      const [origin] = /http:\/\/127\.0\.0\.1:\d+(?=\/)/.exec((output += text)) ?? []
      if (origin) resolve(origin)
    })
    server.once('exit', () => reject(new Error(`npm start has ended:\n${output}`)))
  })

/**
 * Runs `npm start` for a test file, as the README says, with nothing added but a free port. Returns
 * the function that gives a path's URL.
 */
export function useExamples() {
  let server: ChildProcess
  let origin: string
  let endTurn: (() => void) | undefined

  beforeAll(async () => {
    endTurn = await takeTurn('examples')
    // Vitest's own variables would tell Vite that it runs a test.
    const env = Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV$)/.test(name))
    server = spawn('npm start -- --host 127.0.0.1 --port 0', {
      cwd: projectRoot,
      env: { ...Object.fromEntries(env), NO_COLOR: '1' },
      shell: true,
      detached: process.platform !== 'win32',
      stdio: ['pipe', 'pipe', 'inherit'],
    })
    origin = await originOf(server)
  }, LONGEST_WAIT)
  afterAll(async () => {
    if (server?.exitCode === null) {
      const closed = once(server, 'close')
      // npm and its shell have Vite as a child.
      if (process.platform === 'win32') spawn('taskkill', ['/pid', `${server.pid}`, '/t', '/f'])
      else process.kill(-server.pid!)
      await closed
    }
    endTurn?.()
  })

  return (path: string) => new URL(path, origin).href
}
