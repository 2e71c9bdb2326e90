/** @jsxImportSource react */
import { Text } from '@mantine/core'
import { Link, NavLink, useMatch, useSearchParams } from 'react-router'
import * as api from '../data'
import { useRead } from '../hooks'
import { readQuery, STATUSES } from '../model'
import { Absent } from './absent'
import { Mark } from './marks'

export function Counts() {
  const counts = useRead(api.counts.of())
  const [search] = useSearchParams()
  const shown = useMatch('/tickets') ? readQuery(search).status : undefined
  return (
    <nav className="counts" aria-label="Tickets by status">
      <Link to="/tickets" aria-current={shown === null && 'page'}>
        All tickets
      </Link>
      {STATUSES.map((status) => (
        <Link
          key={status}
          to={`/tickets?status=${status}`}
          aria-current={shown === status && 'page'}
        >
          <Mark of={status} />{' '}
          <span className="count">{counts.value?.[status].toLocaleString('en')}</span>
        </Link>
      ))}
      <Absent reading={counts} lines={0} />
    </nav>
  )
}

export function Assigned({ name }: { name: string }) {
  const assigned = useRead(api.assigned.of(name))
  return (
    <section className="assigned" aria-labelledby="assigned">
      <h2 id="assigned">Assigned to me</h2>
      <Absent reading={assigned} lines={3} />
      {assigned.value?.length === 0 && (
        <Text size="sm" c="dimmed" px="xs">
          Nothing yet. Open a ticket to take it.
        </Text>
      )}
      {assigned.value?.map(({ id, subject, status }) => (
        <NavLink key={id} to={`/tickets/${id}`} className="mark" data-of={status}>
          {subject}
        </NavLink>
      ))}
    </section>
  )
}
