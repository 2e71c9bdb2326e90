import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Gives the test files of one run a folder for what they share. */
export default function setup({ provide }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ulmus-run-')))
  provide('runFolder', folder)
  return () => rmSync(folder, { recursive: true, force: true })
}
