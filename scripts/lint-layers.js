import { dirname, relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))

const base = ['src/program', 'src/view', 'src/history', 'effects', 'adapters']
const capabilities = ['src/url', 'src/router', 'src/server', 'src/stream', 'src/testing']

/** Each folder of the library, and the other folders it may import. */
const allowed = {
  'src/program': [],
  'src/view': [],
  'src/history': ['src/program'],
  effects: ['src/program', 'src/url'],
  adapters: ['src/program', 'src/view'],
  devtools: ['src/program', 'src/view', 'src/history'],
  ...Object.fromEntries(capabilities.map((folder) => [folder, [...base, 'src/url']])),
  'src/compat': [...base, ...capabilities],
}
const withoutPackages = ['src/program', 'src/view']
const users = ['examples', 'bench']

const folderOf = (file, folders) => {
  const path = `${relative(root, file).replaceAll(sep, '/')}/`
  return folders.find((folder) => path.startsWith(`${folder}/`))
}

function complaint(file, specifier) {
  const from = folderOf(file, [...Object.keys(allowed), ...users])
  if (!from) return
  if (!specifier.startsWith('.')) {
    if (withoutPackages.includes(from)) return `${from} imports no package.`
    if (from in allowed && /^ulmus(\/|$)/.test(specifier))
      return 'The library imports itself by relative path.'
    return
  }
  const to = folderOf(resolve(dirname(file), specifier), [...Object.keys(allowed), 'src'])
  if (users.includes(from)) return to && `${from} imports ulmus by name, as a user does.`
  if (to !== from && !allowed[from].includes(to)) {
    return `${from} may import ${allowed[from].join(', ') || 'nothing'}, and not ${to ?? specifier}.`
  }
}

/** The ESLint rule that holds the import table of docs/architecture.md. */
export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && complaint(context.filename, source.value)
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
