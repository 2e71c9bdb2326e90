import { boundary, compose } from 'ulmus'
import { createData, type Failure } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import * as api from './data'
import { List } from './pages/list'
import { router } from './routes'

const pages = createPages(
  router,
  {
    list: List,
    plant: { load: () => import('./pages/plant') },
    notFound: { title: 'Not found', view: () => <h1>Not found</h1> },
  },
  { boundary },
)
const data = createData(api, { onFailure: (failure) => ({ type: 'failed', failure }) })

/** The parts handle their own actions. These are the actions of the whole app. */
type Action = { type: 'failed'; failure: Failure } | { type: 'dismissed' }

export const program = compose({
  parts: { data, page: pages },
  init: () => [{ notice: '' }],
  update(state, action: Action) {
    if (action.type === 'dismissed') return [{ ...state, notice: '' }]
    // A save can fail after its page was left.
    const isUnheard = action.failure.kind === 'write' && !action.failure.handled
    return [isUnheard ? { ...state, notice: 'The tree may not have been saved.' } : state]
  },
  view: ({ notice, page }, dispatch, { parts }) => (
    <>
      <nav>
        <a href={router.href({ name: 'list' })}>Trees</a>
        <a href={router.href({ name: 'plant' })}>Plant a tree</a>
      </nav>
      <main>
        {notice && (
          <p role="status">
            {notice} <button onclick={() => dispatch({ type: 'dismissed' })}>Dismiss</button>
          </p>
        )}
        {page.pending?.status === 'failed' && (
          <p role="alert">
            The page did not load. <button onclick={() => dispatch(pages.retry)}>Try again</button>
          </p>
        )}
        {parts.page}
      </main>
    </>
  ),
})
