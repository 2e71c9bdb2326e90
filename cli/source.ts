import { homedir } from 'node:os'
import { basename, dirname, relative, resolve, sep } from 'node:path'
import { manifestIn } from './manifest'

/** Where an app gets Ulmus, as its package.json says it. */
export interface Source {
  readonly spec: string
  /** Nothing records the origin, as after a global install. */
  readonly isGuess?: true
}

/** The folders whose node_modules hold the path, innermost first. */
function ownersOf(path: string): string[] {
  const parent = dirname(path)
  if (parent === path) return []
  return basename(path) === 'node_modules' ? [parent, ...ownersOf(parent)] : ownersOf(parent)
}

/**
 * Finds where the package in `home` came from. npx, like an install, writes what it was asked for in
 * a package.json beside the node_modules that it fills.
 */
export function sourceOf(home: string, app: string): Source {
  const local = (path: string): Source => ({
    spec: `file:${relative(app, path).replaceAll(sep, '/')}`,
  })
  const owners = ownersOf(home)
  if (!owners.length) return local(home)

  const published = `^${manifestIn(home).version}`
  for (const owner of owners) {
    const { dependencies, devDependencies } = manifestIn(owner)
    const spec = dependencies?.ulmus ?? devDependencies?.ulmus
    if (spec === undefined) continue
    const [, path] = /^(?:file:|(?=\.{0,2}\/))(.*)/.exec(spec) ?? []
    if (path) return local(resolve(owner, path.replace(/^~(?=\/)/, homedir())))
    // A range or a tag may allow a version older than this template.
    return { spec: /[:/]/.test(spec) ? spec : published }
  }
  return { spec: published, isGuess: true }
}
