/** @jsxImportSource react */
import {
  Button,
  Group,
  Pagination,
  Paper,
  Select,
  Stack,
  Text,
  TextInput,
  Title,
} from '@mantine/core'
import { Link, useSearchParams } from 'react-router'
import { Absent } from '../components/absent'
import { optionsOf } from '../components/marks'
import { TicketTable } from '../components/ticket-table'
import * as api from '../data'
import { useDispatch, useRead, useSelector } from '../hooks'
import { ticketCount } from '../messages'
import { PAGE_SIZE, type Query, readQuery, STATUSES, writeQuery } from '../model'

const FILTERS = [{ value: 'any', label: 'Any status' }, ...optionsOf(STATUSES)]

export function Tickets() {
  const [search, setSearch] = useSearchParams()
  const query = readQuery(search)
  const listing = useRead(api.tickets.of(query))
  const { tickets = [], total = 0, page = query.page } = listing.value ?? {}
  // Only what is in sight can be closed.
  const ids = useSelector(({ selected }) =>
    selected.filter((id) => tickets.some((one) => one.id === id)),
  )
  const dispatch = useDispatch()
  const show = (change: Partial<Query>, replace = false) =>
    setSearch(writeQuery({ ...query, page: 1, ...change }), { replace })

  return (
    <Stack>
      <title>Tickets · Help desk</title>
      <Group justify="space-between">
        <Title order={1} size="h2">
          Tickets
        </Title>
        <Button component={Link} to="/new">
          New ticket
        </Button>
      </Group>
      <Group align="end" gap="sm">
        <TextInput
          label="Search"
          type="search"
          flex="1 1 10rem"
          value={query.q}
          onChange={({ target }) => show({ q: target.value }, true)}
        />
        <Select
          label="Show"
          w={140}
          data={FILTERS}
          allowDeselect={false}
          value={query.status ?? 'any'}
          onChange={(value) =>
            show({ status: STATUSES.find((status) => status === value) ?? null })
          }
        />
        <Button disabled={!ids.length} onClick={() => dispatch({ type: 'closeWanted', ids })}>
          Close selected
        </Button>
      </Group>
      <Absent reading={listing} lines={10} />
      {total > 0 && (
        <Paper withBorder className="sheet" aria-busy={listing.refreshing}>
          <TicketTable tickets={tickets} selected={ids.length} query={query} onSort={show} />
        </Paper>
      )}
      {listing.value && (
        <Group justify="space-between">
          <Text role="status" size="sm" c="dimmed">
            {total ? ticketCount(total) : 'No ticket matches.'}
            {ids.length > 0 && `, ${ids.length} selected`}
          </Text>
          <Pagination
            size="sm"
            hideWithOnePage
            total={Math.ceil(total / PAGE_SIZE)}
            value={page}
            onChange={(page) => show({ page })}
            getItemProps={(page) => ({ 'aria-label': `Page ${page}` })}
            getControlProps={(control) => ({
              'aria-label': `${control === 'next' ? 'Next' : 'Previous'} page`,
            })}
          />
        </Group>
      )}
    </Stack>
  )
}
