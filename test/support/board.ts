import { type ChildProcess, spawn } from 'node:child_process'
import { afterAll, beforeAll } from 'vitest'
import { projectRoot } from './root'

/** Starts an example's own server for a test file, as its README says, and gives its origin to `started`. */
export function useServed(example: string, started: (origin: string) => void) {
  let server: ChildProcess
  beforeAll(async () => {
    server = spawn(process.execPath, [`examples/${example}/serve.js`], {
      cwd: projectRoot,
      env: { ...process.env, PORT: '0', NODE_ENV: 'production' },
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    const url = await new Promise<string>((resolve, reject) => {
      server.stdout!.on(
        'data',
        (text) => /^http/m.test(text) && resolve(`${text}`.match(/^http\S+/m)![0]),
      )
      server.on('exit', reject)
    })
    started(new URL(url).origin)
  })
  afterAll(() => server.kill())
}

export const useBoard = (started: (origin: string) => void) => useServed('board', started)
