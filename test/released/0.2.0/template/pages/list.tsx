import type { Dispatch, Next } from 'ulmus'
import type { RouteOf } from 'ulmus/router'
import { type Context, trees } from '../data'
import type { router } from '../routes'

/** A page without `init` has its route for a state. */
type State = RouteOf<typeof router, 'list'>
type Action = { type: 'retried' }

export const title = 'Trees'

/** Ulmus loads what the page needs, and keeps it fresh. */
export const needs = () => trees.of('')

export const update = (state: State, _action: Action): Next<State, Action> => [
  state,
  trees.refresh(''),
]

export function view(_state: State, dispatch: Dispatch<Action>, { data }: Context) {
  const { status, value, error } = trees.read(data, '')
  return (
    <>
      <h1>Trees</h1>
      {status === 'loading' && <p role="status">Loading…</p>}
      {!!error && (
        <p role="alert">
          The trees did not load.{' '}
          <button onclick={() => dispatch({ type: 'retried' })}>Try again</button>
        </p>
      )}
      <ul>
        {value?.map(({ id, name, note }) => (
          <li key={id}>
            <strong>{name}</strong> <span>{note}</span>
          </li>
        ))}
      </ul>
    </>
  )
}
