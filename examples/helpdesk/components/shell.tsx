/** @jsxImportSource react */
// What is around every page but the first. It lets only a member in.
import { Alert, Anchor, Avatar, Button, Group, Text } from '@mantine/core'
import { useLayoutEffect, useState } from 'react'
import { Link, Navigate, Outlet, useLocation, useMatch, useNavigationType } from 'react-router'
import * as api from '../data'
import { useDispatch, useRead, useSelector, useWrite } from '../hooks'
import { messageOf } from '../messages'
import { unsavedTickets } from '../program'
import { ReportButton, ReportOutcome } from '../reports/views'
import { Absent } from './absent'
import { ConfirmClosing } from './confirm-closing'
import { Brand } from './marks'
import { Assigned, Counts } from './sidebar'
import { Connection, Undelivered } from './warnings'

function Account({ name }: { name: string }) {
  const { send, sending, error } = useWrite(api.signOut)
  return (
    <Group gap="xs" wrap="nowrap" miw={0}>
      {!!error && (
        <Text role="alert" size="sm">
          {messageOf(error)}
        </Text>
      )}
      <Avatar size="sm" color="indigo" variant="filled" name={name} aria-hidden visibleFrom="xs" />
      <Text size="sm" truncate>
        {name}
      </Text>
      <Button variant="default" size="xs" flex="none" onClick={() => sending || send()}>
        Sign out
      </Button>
    </Group>
  )
}

function Notice() {
  const notice = useSelector(({ notice }) => notice)
  const dispatch = useDispatch()
  if (!notice) return null
  return (
    <Alert
      color="red"
      mb="md"
      withCloseButton
      closeButtonLabel="Dismiss"
      onClose={() => dispatch({ type: 'dismissed' })}
    >
      {notice}
    </Alert>
  )
}

/** A save may fail after its page was left. On that page, the form says so itself. */
function Unsaved() {
  const shown = Number(useMatch('/tickets/:id')?.params.id)
  return useSelector(unsavedTickets)
    .filter((id) => id !== shown)
    .map((id) => (
      <Alert key={id} color="red" mb="md">
        Your changes to{' '}
        <Anchor component={Link} to={`/tickets/${id}`} inherit c="inherit" underline="always">
          ticket {id}
        </Anchor>{' '}
        were not saved.
      </Alert>
    ))
}

export function Shell() {
  const me = useRead(api.me.of())
  const { pathname, search } = useLocation()
  const isLink = useNavigationType() === 'PUSH'
  // After Back, the browser restores the scroll by itself.
  useLayoutEffect(() => void (isLink && window.scrollTo(0, 0)), [pathname])
  const name = me.value?.name
  // The address may hold a search, which is not for the next user.
  const [owner, setOwner] = useState(name)
  if (name && name !== owner) {
    if (owner && search) return <Navigate to={pathname} replace />
    setOwner(name)
  }
  if (!me.value)
    return (
      <main className="alone">
        <Absent reading={me} lines={3} />
      </main>
    )
  if (!name) return <Navigate to="/login" state={{ pathname, search, owner }} replace />
  return (
    <div className="shell" key={name}>
      <header>
        <Brand />
        <ReportButton />
        <Account name={name} />
      </header>
      <Counts />
      <main>
        <Notice />
        <ReportOutcome />
        <Unsaved />
        <Undelivered name={name} />
        <Connection />
        <Outlet />
      </main>
      <Assigned name={name} />
      <ConfirmClosing />
    </div>
  )
}
