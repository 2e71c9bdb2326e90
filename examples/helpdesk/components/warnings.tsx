/** @jsxImportSource react */
import { Alert, Anchor } from '@mantine/core'
import { Link, useMatch } from 'react-router'
import { useSelector } from '../hooks'

/** It lies over the page, so nothing moves under the pointer when the connection comes and goes. */
export const Connection = () => (
  <div role="status" className="connection">
    {useSelector(({ isDown }) => isDown) && (
      <p>Live updates are paused, so this page may be out of date. Reconnecting…</p>
    )}
  </div>
)

/** A message may fail after its page was left. On that page, the log says so itself. */
export function Undelivered({ name }: { name: string }) {
  const shown = Number(useMatch('/tickets/:id')?.params.id)
  const own = useSelector(({ chat }) => chat.unsent).filter(({ draft }) => draft.author === name)
  return [...new Set(own.map(({ draft }) => draft.ticket))]
    .filter((id) => id !== shown)
    .map((id) => (
      <Alert key={id} color="red" mb="md">
        Your reply to{' '}
        <Anchor component={Link} to={`/tickets/${id}`} inherit c="inherit" underline="always">
          ticket {id}
        </Anchor>{' '}
        was not sent.
      </Alert>
    ))
}
