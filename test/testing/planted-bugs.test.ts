import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { projectRoot } from '../support/root'

test.each(readdirSync(`${projectRoot}/bench/bugs`))(
  '%s applies to its app as that is now',
  (name) => {
    const options = { cwd: projectRoot, encoding: 'utf8' } as const
    const { status, stderr } = spawnSync('git', ['apply', '--check', `bench/bugs/${name}`], options)
    expect(status, stderr).toBe(0)
  },
)
