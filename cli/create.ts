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

/** The apps that can be made. Each but the plain one has a folder of files that replace the template's. */
export type Variant = 'plain' | 'server' | 'react'

interface Changes {
  /** The template's files that it does without. */
  readonly removed: readonly string[]
  readonly dependencies?: readonly string[]
  readonly devDependencies?: readonly string[]
}

const CHANGES: Record<Variant, Changes> = {
  plain: { removed: [] },
  // The app's own server answers for the API.
  server: { removed: ['api/plugin.ts'] },
  react: {
    removed: ['src/main.ts'],
    dependencies: ['react', 'react-dom'],
    devDependencies: ['@types/react', '@types/react-dom', '@vitejs/plugin-react', 'jsdom'],
  },
}

function manifestFor(app: string, home: string, ulmus: string, variant: Variant): object {
  const { dependencies = [], devDependencies = [] } = CHANGES[variant]
  // The app gets the versions that Ulmus is tested with.
  const tested = (...names: string[]): object =>
    Object.fromEntries(names.sort().map((name) => [name, manifestIn(home).devDependencies![name]]))
  return {
    name: packageName(app),
    private: true,
    type: 'module',
    scripts: {
      dev: 'vite',
      test: 'vitest run',
      build: 'tsc && vite build',
      ...(variant === 'server'
        ? { start: 'node dist/server/start.js' }
        : { preview: 'vite preview' }),
    },
    dependencies: { ulmus, ...tested('zod', ...dependencies) },
    devDependencies: tested(
      '@types/node',
      'fast-check',
      'typescript',
      'vite',
      'vitest',
      ...devDependencies,
    ),
  }
}

/** Writes the template of the package in `home` to a new or empty folder. */
export function createApp(folder: string, home: string, variant: Variant): Source {
  checkEmpty(folder)
  fs.mkdirSync(folder, { recursive: true })
  const app = fs.realpathSync(folder)
  const source = sourceOf(home, app)
  const manifest = JSON.stringify(manifestFor(app, home, source.spec, variant), null, 2)

  fs.cpSync(join(home, 'cli', 'template'), app, { recursive: true })
  if (variant !== 'plain')
    fs.cpSync(join(home, 'cli', `template-${variant}`), app, { recursive: true })
  for (const file of CHANGES[variant].removed) fs.rmSync(join(app, file))
  fs.writeFileSync(join(app, 'package.json'), `${manifest}\n`)
  // npm leaves a file of this name out of a package.
  fs.writeFileSync(join(app, '.gitignore'), 'node_modules\ndist\n')
  return source
}
