import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

type Specs = Readonly<Record<string, string>>

interface Manifest {
  readonly version?: string
  readonly dependencies?: Specs
  readonly devDependencies?: Specs
}

/** The package.json of a folder, or an empty one. */
export function manifestIn(folder: string): Manifest {
  const file = join(folder, 'package.json')
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) : {}
}
