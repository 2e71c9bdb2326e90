import type { Next, Program } from '../../src/program/program'
import { Effect } from '../promise'
import type { Model, Page, RowQuery } from './model'

/** The rows loaded so far for one query. */
export interface PaginationState<Row> extends Page<Row> {
  readonly query: RowQuery<Row>
  /** `more` and `done` say whether there is another page. After `failed`, `next` tries again. */
  readonly status: 'loading' | 'more' | 'done' | 'failed'
  /** Why the last page failed, or `null`. */
  readonly error: unknown
}

/** A view sends `first`, to start over with a query, and `next`. The other two are replies. */
export type PaginationAction<Row> =
  | { readonly type: 'first'; readonly query: RowQuery<Row> }
  | { readonly type: 'next' }
  | { readonly type: 'loaded'; readonly page: Page<Row> }
  | { readonly type: 'failed'; readonly error: unknown }

/**
 * A program that loads a model's rows page by page and keeps them in one list. `init` takes the
 * first query. List it in the `parts` of `compose`.
 */
export function pagination<Row>(
  model: Pick<Model<Row>, 'getPage'>,
): Program<PaginationState<Row>, PaginationAction<Row>, [query?: RowQuery<Row>]> {
  type Step = Next<PaginationState<Row>, PaginationAction<Row>>

  const load = ({ query, rows, total }: Page<Row> & { query: RowQuery<Row> }): Step => [
    { query, rows, total, status: 'loading', error: null },
    Effect.latest(
      'page',
      Effect.from({
        promise: model.getPage,
        // Counted in rows, not pages, because a server may send fewer than were asked for.
        input: { ...query, offset: rows.length },
        then: (page) => ({ type: 'loaded', page }),
        error: (error) => ({ type: 'failed', error }),
      }),
    ),
  ]
  const init = (query: RowQuery<Row> = {}): Step => load({ query, rows: [], total: null })

  return {
    init,
    update(state, action) {
      switch (action.type) {
        case 'first':
          return init(action.query)
        case 'next':
          return state.status === 'more' || state.status === 'failed'
            ? load(state)
            : [state, Effect.none()]
        case 'loaded': {
          const { total } = action.page
          const rows = [...state.rows, ...action.page.rows]
          const more = action.page.rows.length > 0 && rows.length < (total ?? Infinity)
          return [{ ...state, rows, total, status: more ? 'more' : 'done' }, Effect.none()]
        }
        case 'failed':
          return [{ ...state, status: 'failed', error: action.error }, Effect.none()]
      }
    },
  }
}
