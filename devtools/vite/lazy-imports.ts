// Finds out which source file a lazy page came from, so that its scripts and CSS can go in the head.
import { relative, sep } from 'node:path'
import type { Plugin } from 'vite'
import { type Node, walk } from './instrument'
import { insertInto, type Insertion } from './source-map'

/** The module in which the server notes what it imports lazily. Its `lazy` is a `LazyFiles`. */
export const LAZY = 'virtual:ulmus/lazy'

// A page is a module, or one of its exports.
const LAZY_SOURCE = `export const lazy = new WeakMap()
export const note = (file, loading) =>
  loading.then((module) => {
    for (const value of [module, ...Object.values(module)])
      if (Object(value) === value) lazy.set(value, new Set(lazy.get(value)).add(file))
    return module
  })
`

/** A module's name, which is the same in both builds and on every machine. */
export const nameIn = (root: string, id: string): string => relative(root, id).replaceAll(sep, '/')

/** The text of a string, or of a template with nothing in it. */
function textOf({ value, quasis }: Node): unknown {
  const parts = quasis as { value: { cooked: string } }[] | undefined
  return parts?.length === 1 ? parts[0].value.cooked : value
}

/** Has the server note each `import()`. `lazyOf` gets the ids that each module imports only so. */
export const lazyImports = (lazyOf: Map<string, ReadonlySet<string>>): Plugin => ({
  name: 'ulmus:lazy-imports',
  enforce: 'post',
  resolveId: (id) => (id === LAZY ? `\0${LAZY}` : undefined),
  load: (id) => (id === `\0${LAZY}` ? LAZY_SOURCE : undefined),

  async transform(code, id, options) {
    const { root, command } = this.environment.config
    if (command === 'build' && !options?.ssr) return
    lazyOf.delete(id)
    if (!/\bimport\s*\(/.test(code) || id.includes('/node_modules/')) return
    const imports: Node[] = []
    walk(this.parse(code) as unknown as Node, (node) => node.source && imports.push(node))

    const insertions: Insertion[] = []
    const [lazy, eager] = [new Set<string>(), new Set<string>()]
    for (const { type, source, start, end } of imports) {
      const specifier = textOf(source as Node)
      const found = typeof specifier === 'string' && (await this.resolve(specifier, id))
      if (!found || found.external) continue
      if (type !== 'ImportExpression') eager.add(found.id)
      else {
        lazy.add(found.id)
        const file = JSON.stringify(nameIn(root, found.id))
        insertions.push([start, `__ulmusNote(${file}, `], [end, ')'])
      }
    }
    lazyOf.set(id, new Set([...lazy].filter((one) => !eager.has(one))))
    if (!options?.ssr || !insertions.length) return
    const edited = insertInto(code, id, insertions)
    return { ...edited, code: `${edited.code}\nimport { note as __ulmusNote } from '${LAZY}'\n` }
  },
})
