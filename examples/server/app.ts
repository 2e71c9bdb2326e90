import { compose, m } from 'ulmus'
import { createData } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { names, tree } from './data'
import { Home } from './pages/home'
import { router } from './routes'

const pages = createPages(router, {
  home: Home,
  tree: { load: () => import('./pages/tree') },
  notFound: { title: 'Not found · Ulmus', view: () => m('h1', 'Not found') },
})

/** The same program runs on both sides. */
export const app = compose({
  parts: { data: createData([names, tree]), page: pages },
  view: (_, __, { parts }) => parts.page,
})
