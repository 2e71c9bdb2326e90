import { type ActionOf, Effect, type ElmishAttrs, type Next, type StateOf } from 'ulmus'
import { type Cache, createData, type DataAction, type Failure } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import * as api from './data'
import * as List from './pages/list'
import { router } from './routes'

const pages = createPages(router, {
  list: List,
  plant: { load: () => import('./pages/plant') },
  notFound: { title: 'Not found', view: () => <h1>Not found</h1> },
})
const data = createData(api, { onFailure: (failure) => ({ type: 'failed' as const, failure }) })

type State = { page: StateOf<typeof pages>; data: Cache; notice: string }
type Action =
  { type: 'failed'; failure: Failure } | { type: 'dismissed' } | ActionOf<typeof pages> | DataAction

const init = (): Next<State, Action> => [
  { page: pages.init(), data: data.init(), notice: '' },
  Effect.none(),
]

/** The pages and the data handle their own actions. Those of the whole app go here. */
function update(state: State, action: Action): Next<State, Action> {
  if (action.type === 'dismissed') return [{ ...state, notice: '' }, Effect.none()]
  // A save can fail after its page was left.
  if (action.type === 'failed' && action.failure.kind === 'write' && !action.failure.handled) {
    return [{ ...state, notice: 'The tree may not have been saved.' }, Effect.none()]
  }
  return [state, Effect.none()]
}

const provide = ({ data }: State): api.Context => ({ data })

const view = ({ dispatch, ...state }: ElmishAttrs<State, Action>) => (
  <>
    <nav>
      <a href={router.href({ name: 'list' })}>Trees</a>
      <a href={router.href({ name: 'plant' })}>Plant a tree</a>
    </nav>
    <main>
      {state.notice && (
        <p role="status">
          {state.notice} <button onclick={() => dispatch({ type: 'dismissed' })}>Dismiss</button>
        </p>
      )}
      {state.page.pending?.status === 'failed' && (
        <p role="alert">
          The page did not load. <button onclick={() => dispatch(pages.retry)}>Try again</button>
        </p>
      )}
      {pages.view(state.page, dispatch, provide(state))}
    </main>
  </>
)

export const program = data.embed(pages.embed({ init, update, view, provide }))
