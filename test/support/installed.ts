import { exec, execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, inject, onTestFinished } from 'vitest'
import { projectRoot } from './root'

/** The tarball that pack.ts made for this run. */
export const packedTarball = () => inject('tarball' as never) as string

export const installTarball = (folder: string) =>
  promisify(execFile)('npm', ['install', '--offline', packedTarball()], { cwd: folder })

/** The environment of a person's terminal: nothing of Vitest's, or of the npm script that runs it. */
const terminalEnv = () => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(VITEST|NODE_ENV$|TEST$|npm_(package|lifecycle|config_local_prefix))/.test(name),
    ),
  ),
  NO_COLOR: '1',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
})

/** Runs a line as it is typed, and gives what it printed. A failure's message has the same. */
export const shell = (cwd: string, line: string) =>
  promisify(exec)(line, { cwd, env: terminalEnv() }).then(
    ({ stdout }) => stdout,
    ({ stdout, stderr }) => Promise.reject(new Error(`${line}\n${stdout}${stderr}`)),
  )

/** Makes npm choose the versions that this checkout has, which are in its cache. */
export function pinVersions(app: string) {
  const read = (file) => JSON.parse(fs.readFileSync(file, 'utf8'))
  const lock = read(join(projectRoot, 'package-lock.json'))
  // npm would keep Ulmus's optional peers, and hide one that the app forgot.
  const { dependencies, devDependencies } = read(join(app, 'package.json'))
  for (const peer of Object.keys(lock.packages[''].peerDependencies)) {
    if (!dependencies[peer] && !devDependencies[peer]) delete lock.packages[`node_modules/${peer}`]
  }
  fs.writeFileSync(join(app, 'package-lock.json'), JSON.stringify(lock))
}

/** Runs an npm command that serves an app until the test ends, and gives the address that it prints. */
export async function serveWith(app: string, args: string[], env = {}) {
  const server = spawn('npm', args, { cwd: app, env: { ...terminalEnv(), ...env }, detached: true })
  const ended = once(server, 'close')
  onTestFinished(async () => void (process.kill(-server.pid!), await ended))
  let printed = ''
  for (const stream of [server.stdout, server.stderr])
    stream.on('data', (text) => (printed += text))
  await expect.poll(() => printed).toMatch(/(Local:|Listening at) +http\S+\s/)
  return /http\S+/.exec(printed)![0]
}
