import { boundary, compose } from 'ulmus'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'

const router = createRouter({
  base: import.meta.env.BASE_URL,
  routes: { home: '/', other: '/other', grove: { path: '/grove', routes: { tree: '/:name' } } },
})

const pages = createPages(
  router,
  {
    home: { view: () => <h1>Home</h1> },
    other: { load: () => import('./other') },
    grove: { load: () => import('./grove').then(({ Grove }) => Grove) },
    tree: { load: () => import('./tree') },
    notFound: { view: () => <h1>Not found</h1> },
  },
  { boundary },
)

export const app = compose({
  parts: { page: pages },
  view: (_state, _dispatch, { parts }) => (
    <>
      <nav>
        <a href={router.href({ name: 'home' })}>Home</a>
      </nav>
      {parts.page}
    </>
  ),
})
