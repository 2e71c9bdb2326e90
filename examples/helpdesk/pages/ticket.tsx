/** @jsxImportSource react */
import { Alert, Button, Group, Paper, Select, Stack, Text, TextInput, Title } from '@mantine/core'
import { useParams } from 'react-router'
import { toProps } from 'ulmus/react'
import { Composer } from '../chat/composer'
import { Log } from '../chat/log'
import { Absent, Missing } from '../components/absent'
import { FormErrors } from '../components/form-errors'
import { optionsOf } from '../components/marks'
import * as api from '../data'
import { useForm, useRead, useWrite } from '../hooks'
import { messageOf, statusOf } from '../messages'
import { type Edit, PRIORITIES, STATUSES, type Ticket } from '../model'

const PRIORITY_OPTIONS = optionsOf(PRIORITIES)
const STATUS_OPTIONS = optionsOf(STATUSES)

/** What the user has not edited follows the ticket, so another user's change shows here too. */
function Details({ ticket }: { ticket: Ticket }) {
  const form = useForm('details', ticket.id, { subject: ticket.subject, priority: ticket.priority })
  const [subject, priority] = [form.field('subject'), form.field('priority')]
  return (
    <Paper component="form" aria-label="Details" withBorder p="lg" {...toProps(form.attrs)}>
      <Stack>
        <TextInput label="Subject" error={subject.errors[0]} {...toProps(subject.attrs)} />
        <Select
          label="Priority"
          data={PRIORITY_OPTIONS}
          value={priority.value}
          onChange={(value) => priority.set(value)}
          error={priority.errors[0]}
          {...toProps(priority.widget)}
        />
        <FormErrors errors={form.errors} />
        <Group gap="sm">
          <Button type="submit">Save</Button>
          {(subject.dirty || priority.dirty) && !form.submitting && (
            <Button type="reset" variant="default">
              Discard changes
            </Button>
          )}
        </Group>
      </Stack>
    </Paper>
  )
}

function Handling({ ticket: { id, status, assignee } }: { ticket: Ticket }) {
  const user = useRead(api.me.of()).value?.name
  const { send, error } = useWrite(api.edit)
  const change = (fields: Edit['fields']) => send({ ids: [id], fields })
  const isMine = assignee === user
  return (
    <Paper component="section" aria-label="Handling" withBorder p="lg">
      <Stack>
        <Select
          label="Status"
          data={STATUS_OPTIONS}
          allowDeselect={false}
          value={status}
          onChange={(status) => status && change({ status })}
        />
        <Text size="sm">{assignee ? `Assigned to ${assignee}` : 'Not assigned'}</Text>
        <Button
          variant="default"
          // The second half of a double click would undo the first.
          onClick={({ detail }) => detail > 1 || change({ assignee: isMine ? null : user })}
        >
          {isMine ? 'Unassign' : 'Assign to me'}
        </Button>
        {!!error && <Alert color="red">The change was not saved. {messageOf(error)}</Alert>}
      </Stack>
    </Paper>
  )
}

export function TicketPage() {
  const id = Number(useParams().id)
  const reading = useRead(Number.isSafeInteger(id) && api.ticket.of(id))
  if (!reading || statusOf(reading.error) === 404) return <Missing what="ticket" />
  const ticket = reading.value
  return (
    <Stack key={id}>
      <title>{`Ticket ${id} · Help desk`}</title>
      <div>
        <Title order={1} size="h2">
          {ticket?.subject ?? `Ticket ${id}`}
        </Title>
        {ticket && (
          <Text size="sm" c="dimmed">
            Ticket {id}, opened by {ticket.requester} on <time>{ticket.opened}</time>
          </Text>
        )}
      </div>
      <Absent reading={reading} lines={5} />
      {ticket && (
        <div className="ticket">
          <Paper withBorder className="talk">
            <Text p="md">{ticket.description}</Text>
            <Log ticket={id} />
            <Composer ticket={id} />
          </Paper>
          <Stack>
            <Handling ticket={ticket} />
            <Details ticket={ticket} />
          </Stack>
        </div>
      )}
    </Stack>
  )
}
