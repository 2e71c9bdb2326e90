/** @jsxImportSource react */
import { Anchor, Checkbox, Table, UnstyledButton } from '@mantine/core'
import { memo } from 'react'
import { Link } from 'react-router'
import { useDispatch, useSelector } from '../hooks'
import type { Query, Ticket } from '../model'
import { Mark } from './marks'

/** Ticking a row draws that row again, and no other. */
const Row = memo(function Row({ ticket }: { ticket: Ticket }) {
  const { id, subject, requester, priority, status, assignee } = ticket
  const isSelected = useSelector(({ selected }) => selected.includes(id))
  const dispatch = useDispatch()
  return (
    <Table.Tr data-selected={isSelected || undefined}>
      <Table.Td>
        <Checkbox
          aria-label={`Select ticket ${id}`}
          checked={isSelected}
          onChange={() => dispatch({ type: 'ticked', ids: [id], isOn: !isSelected })}
        />
      </Table.Td>
      <Table.Td c="dimmed" visibleFrom="xs">
        {id}
      </Table.Td>
      <Table.Td>
        <Anchor component={Link} to={`/tickets/${id}`} size="sm" fw={500}>
          {subject}
        </Anchor>
      </Table.Td>
      <Table.Td visibleFrom="lg">{requester}</Table.Td>
      <Table.Td visibleFrom="md">{assignee}</Table.Td>
      <Table.Td visibleFrom="xs">
        <Mark of={priority} />
      </Table.Td>
      <Table.Td>
        <Mark of={status} />
      </Table.Td>
    </Table.Tr>
  )
})

interface Props {
  readonly tickets: readonly Ticket[]
  /** How many of them are selected. */
  readonly selected: number
  readonly query: Query
  readonly onSort: (sorting: Pick<Query, 'sort' | 'order'>) => void
}

export function TicketTable({ tickets, selected, query, onSort }: Props) {
  const dispatch = useDispatch()
  const isAll = selected === tickets.length

  const heading = (sort: Query['sort'], label: string, visibleFrom?: 'xs') => {
    const order = query.sort === sort ? query.order : undefined
    return (
      <Table.Th visibleFrom={visibleFrom} aria-sort={order && `${order}ending`}>
        <UnstyledButton
          className="sort"
          onClick={() => onSort({ sort, order: order === 'asc' ? 'desc' : 'asc' })}
        >
          {label}
        </UnstyledButton>
      </Table.Th>
    )
  }

  return (
    <Table aria-label="Tickets" highlightOnHover verticalSpacing="xs">
      <Table.Thead>
        <Table.Tr>
          <Table.Td w={40}>
            <Checkbox
              aria-label="Select all"
              checked={isAll}
              indeterminate={selected > 0 && !isAll}
              onChange={() =>
                dispatch({ type: 'ticked', ids: tickets.map(({ id }) => id), isOn: !isAll })
              }
            />
          </Table.Td>
          {heading('id', 'Number', 'xs')}
          {heading('subject', 'Subject')}
          <Table.Th visibleFrom="lg">Requester</Table.Th>
          <Table.Th visibleFrom="md">Assignee</Table.Th>
          {heading('priority', 'Priority', 'xs')}
          {heading('status', 'Status')}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {tickets.map((ticket) => (
          <Row key={ticket.id} ticket={ticket} />
        ))}
      </Table.Tbody>
    </Table>
  )
}
