import { exec, execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { inject } from 'vitest'

/** The tarball that pack.ts made for this run. */
export const packedTarball = () => inject('tarball' as never) as string

export const installTarball = (folder: string) =>
  promisify(execFile)('npm', ['install', '--offline', packedTarball()], { cwd: folder })

/** The environment of a person's terminal: nothing of Vitest's, or of the npm script that runs it. */
export const terminalEnv = () => ({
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
