import { spawn } from 'node:child_process'
import { afterAll, beforeAll } from 'vitest'
import { projectRoot } from './root'

/** Runs an example's `serve.js`, as its README says, on a free port. */
export async function startServer(script: string) {
  const server = spawn(process.execPath, [script], {
    cwd: projectRoot,
    env: { ...process.env, PORT: '0', NODE_ENV: 'production' },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const url = await new Promise<string>((resolve, reject) => {
    server.stdout.on(
      'data',
      (text) => /^http/m.test(text) && resolve(`${text}`.match(/^http\S+/m)![0]),
    )
    server.on('exit', reject)
  })
  return { origin: new URL(url).origin, stop: () => server.kill() }
}

/** Starts an example's own server for a test file, and gives its origin to `started`. */
export function useServed(example: string, started: (origin: string) => void) {
  let server: Awaited<ReturnType<typeof startServer>> | undefined
  beforeAll(async () => {
    server = await startServer(`examples/${example}/serve.js`)
    started(server.origin)
  })
  afterAll(() => void server?.stop())
}

export const useBoard = (started: (origin: string) => void) => useServed('board', started)
