import { type ActionOf, Effect, type ElmishAttrs, m, type Next, type StateOf } from 'ulmus'
import { type Cache, createData, type DataAction } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { names, tree } from './data'
import * as Home from './pages/home'
import { router } from './routes'

const pages = createPages(router, {
  home: Home,
  tree: { load: () => import('./pages/tree') },
  notFound: { title: 'Not found · Ulmus', view: () => m('h1', 'Not found') },
})
const data = createData([names, tree])

type State = { readonly page: StateOf<typeof pages>; readonly data: Cache }
type Action = ActionOf<typeof pages> | DataAction

/** The same program runs on both sides. */
export const app = data.embed(
  pages.embed({
    init: (): Next<State, Action> => [{ page: pages.init(), data: data.init() }, Effect.none()],
    update: (state: State, _: Action): Next<State, Action> => [state, Effect.none()],
    provide: ({ data }) => ({ data }),
    view: ({ page, data, dispatch }: ElmishAttrs<State, Action>) =>
      pages.view(page, dispatch, { data }),
  }),
)
