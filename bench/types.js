import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { median, printTable } from './statistics.js'

const PAGES = 60
const root = fileURLToPath(new URL('..', import.meta.url))
const numbers = Array.from({ length: PAGES }, (_, index) => index)
const lines = (line) => numbers.map(line).join('\n')

const shared = `
  import { resource } from 'ulmus/data'
  import { createRouter } from 'ulmus/router'
  export const router = createRouter({ routes: { ${lines((n) => `p${n}: '/p${n}/:id',`)} } })
  ${lines((n) => `export const item${n} = resource('item${n}', async (id: string) => ({ id, f${n}: 1 }))`)}`

const pageStart = (n) => `
  import { compose, type Dispatch, Effect, m, type Next } from 'ulmus'
  import type { Cache } from 'ulmus/data'
  import type { RouteOf } from 'ulmus/router'
  import { item${n} as item, type router } from './shared'
  type Route = RouteOf<typeof router, 'p${n}'>
  type Action = { type: 'typed${n}'; text: string } | { type: 'left' }`

const rootStart = `
  import { type ActionOf, compose, createElmishRootComponent, Effect, type Next, type StateOf } from 'ulmus'
  import { type Cache, createData, type DataAction } from 'ulmus/data'
  import { createPages } from 'ulmus/pages'
  import * as shared from './shared'
  const pages = createPages(shared.router, {
    ${lines((n) => `p${n}: { load: () => import('./page${n}') },`)}
    notFound: { view: () => '' },
  })
  const data = createData(shared)`

// The same app both ways. Each page has a state, two actions, a read, a context and a message.
const STYLES = {
  compose: {
    page: (n) => `${pageStart(n)}
      export default compose({
        uses: {} as { user: string },
        init: ({ params }: Route) => [{ id: params.id, text${n}: '' }],
        reads: ({ id }) => ({ item: item.of(id) }),
        update: (state, action: Action) =>
          action.type === 'left' ? [state, Effect.tell({ type: 'signedOut' })] : [{ ...state, text${n}: action.text }],
        view: (state, dispatch, { reads, context }) =>
          m('button', { onclick: () => dispatch({ type: 'left' }) }, context.user, reads.item.value?.f${n}),
      })`,
    root: `${rootStart}
      export const App = createElmishRootComponent(compose({
        init: () => [{ user: '' }],
        parts: { data, page: pages },
        provide: ({ user }) => ({ user }),
        hears: ['signedOut'],
        update: (state, _: { type: 'signedOut' }) => [{ ...state, user: '' }],
        view: (_, __, { parts }) => parts.page,
      }))`,
  },
  embed: {
    page: (n) => `${pageStart(n)}
      type State = { id: string; text${n}: string }
      export const init = ({ params }: Route): Next<State, Action> => [{ id: params.id, text${n}: '' }, Effect.none()]
      export const needs = ({ id }: State) => item.of(id)
      export const update = (state: State, action: Action): Next<State, Action, { type: 'signedOut' }> =>
        action.type === 'left' ? [state, Effect.tell({ type: 'signedOut' })] : [{ ...state, text${n}: action.text }, Effect.none()]
      export const view = ({ id }: State, dispatch: Dispatch<Action>, { user, data }: { user: string; data: Cache }) =>
        m('button', { onclick: () => dispatch({ type: 'left' }) }, user, item.read(data, id).value?.f${n})`,
    root: `${rootStart}
      type State = { user: string; page: StateOf<typeof pages>; data: Cache }
      type Action = { type: 'signedOut' } | ActionOf<typeof pages> | DataAction
      const program = data.embed(pages.embed({
        init: (): Next<State, Action> => [{ user: '', page: pages.init(), data: data.init() }, Effect.none()],
        update: (state: State, action: Action): Next<State, Action> =>
          [action.type === 'signedOut' ? { ...state, user: '' } : state, Effect.none()],
        provide: ({ user, data }) => ({ user, data }),
        hears: ['signedOut'],
      }))
      export const App = createElmishRootComponent({
        ...program,
        view: ({ page, user, data, dispatch }) => pages.view(page, dispatch, { user, data }),
      })`,
  },
}

/** The milliseconds that a new compiler takes to check the app's own files. */
function check(files) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const program = ts.createProgram(files, { ...options, types: [] })
  program.getTypeChecker()
  const start = performance.now()
  const errors = files.flatMap((file) =>
    program.getSemanticDiagnostics(program.getSourceFile(file)),
  )
  if (errors.length) throw new Error(ts.formatDiagnostics(errors, ts.createCompilerHost({})))
  return performance.now() - start
}

export async function run({ rounds }) {
  const apps = Object.entries(STYLES).map(([name, { page, root }]) => {
    const folder = mkdtempSync(join(tmpdir(), 'ulmus-types-'))
    const texts = [['shared', shared], ...numbers.map((n) => [`page${n}`, page(n)]), ['root', root]]
    for (const [file, text] of texts) writeFileSync(join(folder, `${file}.ts`), text)
    return { name, folder, files: texts.map(([file]) => join(folder, `${file}.ts`)), times: [] }
  })
  try {
    for (let round = 0; round < Math.min(rounds, 7); round++)
      for (const { files, times } of apps) times.push(check(files))
  } finally {
    for (const { folder } of apps) rmSync(folder, { recursive: true })
  }
  printTable(`Type-checking an app of ${PAGES} pages`, [
    ['written with', 'ms'],
    ...apps.map(({ name, times }) => [name, Math.round(median(times))]),
  ])
}
