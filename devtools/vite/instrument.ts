import { type Edited, insertInto, type Insertion } from './source-map'

/** A node of an ESTree. */
export interface Node {
  readonly type: string
  readonly start: number
  readonly end: number
  readonly [field: string]: unknown
}

/** The module that `createClient` is served as. */
export const CLIENT = 'virtual:ulmus/client'

/** What a call is to the plugin, by its module and name. A `remount` replaces its own last result. */
const ROLES: Readonly<Record<string, 'root' | 'reactRoot' | 'mount' | 'remount'>> = {
  'ulmus createElmishRootComponent': 'root',
  'ulmus/react createElmishRootComponent': 'reactRoot',
  'ulmus/react createProvider': 'root',
  'ulmus/vue createElmishRootComponent': 'root',
  'ulmus/vue createProvider': 'root',
  'ulmus/svelte createElmishRootComponent': 'root',
  'ulmus/svelte createProvider': 'root',
  'ulmus/mithril createElmishRootComponent': 'root',
  'ulmus/element createElmishElement': 'root',
  'ulmus mount': 'mount',
  'ulmus hydrate': 'remount',
  'mithril mount': 'mount',
  'mithril route': 'remount',
  'ulmus/compat mount': 'mount',
  'ulmus/compat route': 'remount',
  'react-dom/client createRoot': 'mount',
}

/** The function that Fast Refresh calls from the `accept` that it adds to a module with a component. */
const FAST_REFRESH = 'validateRefreshBoundaryAndEnqueueUpdate'

/** Spares most modules the parser. */
export const mayMatter = (code: string): boolean =>
  code.includes('customElements.define') ||
  (/["'](ulmus(\/\w+)?|mithril|react-dom\/client)["']/.test(code) &&
    /\b(createElmish\w+|createProvider|mount|hydrate|route|createRoot)\b/.test(code))

const nameOf = (node: unknown): string | undefined => (node as { name?: string } | undefined)?.name

export function walk(node: Node, visit: (node: Node, parent?: Node) => void, parent?: Node): void {
  visit(node, parent)
  for (const child of Object.values(node).flat()) {
    if (typeof (child as Node | null)?.type === 'string') walk(child as Node, visit, node)
  }
}

/** For each imported name: its module, and the export unless it stands for the whole module. */
function importsOf(program: Node): Map<string | undefined, string> {
  const imports = new Map<string | undefined, string>()
  for (const { type, source, specifiers } of program.body as Node[]) {
    if (type !== 'ImportDeclaration') continue
    for (const { local, imported } of specifiers as Node[]) {
      imports.set(nameOf(local), `${(source as Node).value} ${nameOf(imported) ?? ''}`)
    }
  }
  return imports
}

/**
 * Hands a module's root components and mounts to the client, and has a module that mounts accept hot
 * updates. Every line keeps its number. Returns nothing if there is nothing to do.
 */
export function instrument(code: string, id: string, program: Node): Edited | undefined {
  const imports = importsOf(program)
  // Importers would keep the old exports.
  let mayRunAgain = !(program.body as Node[]).some(
    ({ type, declaration, specifiers }) =>
      type.startsWith('Export') &&
      (declaration || (specifiers as Node[] | undefined)?.length !== 0),
  )
  const roots: { callee: Node; name: string | undefined; isReact: boolean }[] = []
  const mounts: Node[] = []
  const defines: Node[] = []
  const refreshes: Node[] = []
  let isMounting = false

  walk(program, (node, parent) => {
    if (node.type !== 'CallExpression') return
    const callee = node.callee as Node
    const text = code.slice(callee.start, callee.end)
    if (/^import\.meta\.hot\??\.accept/.test(text)) {
      if (code.slice(node.start, node.end).includes(FAST_REFRESH)) refreshes.push(node)
      // A module that accepts updates has its own plan for them.
      else mayRunAgain = false
    }
    if (text === '$RefreshReg$') refreshes.push(node)
    if (/^(\w+\.)?customElements\.define$/.test(text)) defines.push(callee)
    const isMember = callee.type === 'MemberExpression' && !callee.computed
    const imported = imports.get(nameOf(isMember ? callee.object : callee))
    const role = ROLES[`${imported}${isMember ? nameOf(callee.property) : ''}`]
    const isReact = role === 'reactRoot'
    if (role === 'root' || isReact)
      roots.push({ callee, name: nameOf(parent?.id ?? parent?.key), isReact })
    else if (role) isMounting = true
    if (role === 'mount') mounts.push(callee)
  })

  const accepts = isMounting && mayRunAgain
  if (!roots.length && !defines.length && !accepts) return

  // A name is a better key than a place, which changes when a component is added above.
  const counts = new Map<string | undefined, number>()
  const wraps = roots.map(({ callee, name, isReact }) => {
    counts.set(name, (counts.get(name) ?? 0) + 1)
    const key = JSON.stringify(`${name ?? ''} ${counts.get(name)}`)
    const more = `, ${key}, ${JSON.stringify(name)}${isReact ? ', __ulmusReact' : ''}`
    return { callee, method: 'root', more }
  })
  if (accepts) wraps.push(...mounts.map((callee) => ({ callee, method: 'mount', more: '' })))
  wraps.push(...defines.map((callee) => ({ callee, method: 'define', more: '' })))

  const insertions = wraps.flatMap(({ callee, method, more }): Insertion[] => [
    [callee.start, `__ulmus.${method}(`],
    [callee.end, `, import.meta.hot${more})`],
  ])
  // Fast Refresh is kept out. As the module exports no component, it would reload the page after each
  // update. And it would remount a component that it has registered, at some later edit elsewhere.
  if (accepts) insertions.push(...refreshes.map(({ start }): Insertion => [start, 'false && ']))
  // First, so that a version which throws can still be replaced.
  if (accepts)
    insertions.unshift([/^(#!.*\r?\n)?/.exec(code)![0].length, 'import.meta.hot?.accept();'])
  const edited = insertInto(code, id, insertions)
  const react = roots.some(({ isReact }) => isReact)
    ? `\nimport { createElement as __ulmusReact } from 'react'`
    : ''
  return { ...edited, code: `${edited.code}${react}\nimport __ulmus from '${CLIENT}'\n` }
}
