import { trees } from '../data'
import { useDispatch, useRead } from '../hooks'

export function List() {
  // Ulmus loads what a mounted component reads, and keeps it fresh.
  const all = useRead(trees.of(''))
  const dispatch = useDispatch()

  return (
    <>
      <title>Trees</title>
      <h1>Trees</h1>
      {all.status === 'loading' && <p role="status">Loading…</p>}
      {!!all.error && (
        <p role="alert">
          The trees did not load.{' '}
          <button onClick={() => dispatch({ type: 'retried' })}>Try again</button>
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
  )
}
