import { existsSync, readFileSync, statSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { entries } from './entries.js'

const root = fileURLToPath(new URL('..', import.meta.url))

const within = (parent, ...folders) => folders.map((folder) => `${parent}/${folder}`)
const renderer = ['src/view', ...within('src/view', 'vnode', 'dom', 'patch', 'checks', 'hydration')]
const withoutView = ['src/program', 'src/url', 'src/router', 'effects']
const childPrograms = ['src/pages', 'src/data', 'src/offline', 'src/form']
const app = [...withoutView, ...childPrograms, ...renderer, 'src/history', 'adapters']
const tool = [...app, 'devtools']
const tools = within('devtools', 'agent', 'redux', 'panel', 'hot', 'vite')

/** Each folder of the library, and the other folders it may import. */
const allowed = {
  'src/program': [],
  'src/view/vnode': ['src/view/checks'],
  'src/view/dom': within('src/view', 'vnode', 'checks'),
  'src/view/patch': within('src/view', 'vnode', 'dom', 'checks'),
  'src/view/checks': within('src/view', 'vnode', 'dom'),
  'src/view/hydration': renderer,
  'src/view': renderer,
  'src/history': ['src/program'],
  'src/report': ['src/program', 'src/history'],
  'src/url': ['src/program'],
  effects: ['src/program', 'src/url', 'src/history'],
  'src/router': ['src/program', 'src/url', 'effects'],
  'src/stream': ['src/program'],
  ...Object.fromEntries(childPrograms.map((folder) => [folder, []])),
  adapters: ['src/program', ...renderer],
  'adapters/conformance': [...tool, 'devtools/hot', 'src'],
  'src/server': app,
  'src/node': ['src/program', 'src/server'],
  'src/testing/program': [...app, 'src/server'],
  'src/testing/playwright': [...app, 'src/testing/program'],
  'src/testing/screens': [...app, 'src/testing/program'],
  'src/testing/query': [...app, 'src/testing/program'],
  'src/testing/explore': [...app, ...within('src/testing', 'program', 'query')],
  ...Object.fromEntries(tools.map((folder) => [folder, tool])),
  'devtools/vite': [...tool, 'src/server', 'src/node'],
  devtools: tool,
  cli: ['src/program', 'src/history'],
  'src/compat': [...withoutView, ...renderer, 'src/stream', 'adapters'],
}
const withoutPackages = ['src/program', ...renderer]
/** A tree is patched by recursion, so these may import each other. */
const recursion = /^src\/view\/patch\/(patch|children|element|component)\.ts$/
const templates = within('cli', 'template', 'template-server', 'template-react')
const users = ['examples', 'bench', ...templates]

const pathOf = (file) => relative(root, file).replaceAll(sep, '/')

/** The innermost of the folders that holds the file. */
const folderOf = (file, folders) =>
  folders
    .filter((folder) => `${pathOf(file)}/`.startsWith(`${folder}/`))
    .sort((a, b) => b.length - a.length)[0]

const fileOf = (importer, specifier) =>
  ['.ts', '/index.ts'].map((end) => resolve(dirname(importer), specifier) + end).find(existsSync)

const IMPORT = /^(?:import|export) (type )?[\w\s{},*$]+from '(\..*)'$/gm
/** Elsewhere types may import each other, since that leaves no import in the build. */
const countsTypes = (file) => pathOf(file).startsWith('src/testing/')
const known = new Map()

function importsOf(file) {
  const { mtimeMs } = statSync(file)
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const files = [...readFileSync(file, 'utf8').matchAll(IMPORT)]
      .filter(([, isType]) => !isType || countsTypes(file))
      .flatMap(([, , to]) => fileOf(file, to) ?? [])
    known.set(file, { mtimeMs, files })
  }
  return known.get(file).files
}

/** The shortest chain of imports from `start` to `end`, if there is one. */
function chainOf(start, end) {
  const chains = new Map([[start, [start]]])
  for (const [file, chain] of chains) {
    if (file === end) return chain
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next])
  }
}

function circle(file, specifier) {
  const target = fileOf(file, specifier)
  const chain = target && chainOf(target, file)?.map(pathOf)
  if (chain && !chain.every((path) => recursion.test(path)))
    return `This closes a circle of imports: ${chain.join(' → ')}. Move what they share to a file of its own.`
}

function complaint(file, specifier, isType) {
  const from = folderOf(file, [...Object.keys(allowed), ...users])
  if (!from) return
  if (!specifier.startsWith('.')) {
    if (withoutPackages.includes(from)) return `${from} imports no package.`
    if (from in allowed && /^ulmus(\/|$)/.test(specifier))
      return 'The library imports itself by relative path.'
    return
  }
  if (childPrograms.includes(from) && specifier.startsWith('..')) {
    const target = fileOf(file, specifier)
    if (entries.some((entry) => entry.file === target)) return
    // The kept cache and the outbox extend the cache through one interface, and read HTTP replies.
    if (from === 'src/offline' && target && pathOf(target) === 'src/data/extension.ts') return
    const shared = from === 'src/offline' ? ['effects/http'] : []
    if (target && folderOf(target, [from, ...shared])) return
    return `${from} is written as anyone's part could be: it may import only public entries, such as src/part.ts.`
  }
  const to = folderOf(resolve(dirname(file), specifier), [
    ...Object.keys(allowed),
    'src',
    ...templates,
  ])
  if (users.includes(from))
    return to && to !== from && `${from} imports ulmus by name, as a user does.`
  // The hooks are typed by the cache and the forms, and bundle neither.
  if (from === 'adapters' && isType && childPrograms.includes(to)) return
  const isToolEntry = pathOf(file) === 'devtools/index.ts' && tools.includes(to)
  if (to !== from && !allowed[from].includes(to) && !isToolEntry) {
    return `${from} may import ${allowed[from].join(', ') || 'nothing'}, and not ${to ?? specifier}.`
  }
  if (!isType || countsTypes(file)) return circle(file, specifier)
}

/** The ESLint rule that holds the import table of docs/architecture.md. */
export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source, importKind, exportKind }) => {
      const isType = (importKind ?? exportKind) === 'type'
      const message =
        typeof source?.value === 'string' && complaint(context.filename, source.value, isType)
      if (message) context.report({ node: source, message })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    }
  },
}
