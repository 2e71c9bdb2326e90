import * as fs from 'node:fs'
import { basename, join } from 'node:path'
import { manifestIn } from './manifest'
import { type Source, sourceOf } from './source'

function checkEmpty(folder: string): void {
  if (!fs.existsSync(folder)) return
  if (!fs.statSync(folder).isDirectory()) {
    throw new Error(`${folder} is a file. Name a new or an empty folder.`)
  }
  const [first] = fs.readdirSync(folder)
  if (first) {
    throw new Error(`${folder} is not empty: it has ${first}. Name a new or an empty folder.`)
  }
}

const packageName = (folder: string): string =>
  basename(folder)
    .normalize('NFD')
    .replace(/\p{Mark}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-') ?? 'app'

function manifestFor(app: string, home: string, ulmus: string, hasServer: boolean): object {
  // The app gets the versions that Ulmus is tested with.
  const tested = (...names: string[]): object =>
    Object.fromEntries(names.map((name) => [name, manifestIn(home).devDependencies![name]]))
  return {
    name: packageName(app),
    private: true,
    type: 'module',
    scripts: {
      dev: 'vite',
      test: 'vitest run',
      build: 'tsc && vite build',
      ...(hasServer ? { start: 'node dist/server/start.js' } : { preview: 'vite preview' }),
    },
    dependencies: { ulmus, ...tested('zod') },
    devDependencies: tested('@types/node', 'fast-check', 'typescript', 'vite', 'vitest'),
  }
}

/** Writes the template of the package in `home` to a new or empty folder. */
export function createApp(folder: string, home: string, hasServer: boolean): Source {
  checkEmpty(folder)
  fs.mkdirSync(folder, { recursive: true })
  const app = fs.realpathSync(folder)
  const source = sourceOf(home, app)
  const manifest = JSON.stringify(manifestFor(app, home, source.spec, hasServer), null, 2)

  fs.cpSync(join(home, 'cli', 'template'), app, { recursive: true })
  if (hasServer) {
    fs.cpSync(join(home, 'cli', 'template-server'), app, { recursive: true })
    // The app's own server answers for the API.
    fs.rmSync(join(app, 'api', 'plugin.ts'))
  }
  fs.writeFileSync(join(app, 'package.json'), `${manifest}\n`)
  // npm leaves a file of this name out of a package.
  fs.writeFileSync(join(app, '.gitignore'), 'node_modules\ndist\n')
  return source
}
