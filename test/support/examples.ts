import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, rmdirSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, inject } from 'vitest'
import { projectRoot } from './root'

/** Servers share Vite's cache of packages, so one at a time starts and fills it. */
async function alone(work: () => Promise<void>) {
  const lock = join(inject('runFolder' as never) as string, 'starting-examples')
  for (;;) {
    try {
      mkdirSync(lock)
      break
    } catch (error) {
      if (error.code !== 'EEXIST') throw error
      await sleep(100)
    }
  }
  await work().finally(() => rmdirSync(lock))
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

  beforeAll(() =>
    alone(async () => {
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
      const module = await (await fetch(`${origin}/widget/calendar.ts`)).text()
      await fetch(new URL(/"([^"]*\/deps\/[^"]*)"/.exec(module)![1], origin))
    }),
  )
  afterAll(async () => {
    if (server?.exitCode !== null) return
    const closed = once(server, 'close')
    // npm and its shell have Vite as a child.
    if (process.platform === 'win32') spawn('taskkill', ['/pid', `${server.pid}`, '/t', '/f'])
    else process.kill(-server.pid!)
    await closed
  })

  return (path: string) => new URL(path, origin).href
}
