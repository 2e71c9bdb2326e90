import { compose } from 'ulmus'
import { trees } from '../data'

export const List = compose({
  title: 'Trees',
  // Ulmus loads what the page reads, and keeps it fresh.
  reads: () => ({ all: trees.of('') }),
  update: (state, _action: { type: 'retried' }) => [state, trees.refresh('')],
  view: (_state, dispatch, { reads: { all } }) => (
    <>
      <h1>Trees</h1>
      {all.status === 'loading' && <p role="status">Loading…</p>}
      {!!all.error && (
        <p role="alert">
          The trees did not load.{' '}
          <button onclick={() => dispatch({ type: 'retried' })}>Try again</button>
        </p>
      )}
      <ul>
        {all.value?.map(({ id, name, note }) => (
          <li key={id}>
            <strong>{name}</strong> <span>{note}</span>
          </li>
        ))}
      </ul>
    </>
  ),
})
