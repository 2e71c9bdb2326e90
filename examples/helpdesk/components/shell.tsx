/** @jsxImportSource react */
// What is around every page but the first. It lets only a member in.
import { Alert, Avatar, Button, Group, Text } from '@mantine/core'
import { useLayoutEffect } from 'react'
import { Navigate, Outlet, useLocation, useNavigationType } from 'react-router'
import * as api from '../data'
import { useDispatch, useRead, useSelector, useWrite } from '../hooks'
import { messageOf } from '../messages'
import { Absent } from './absent'
import { ConfirmClosing } from './confirm-closing'
import { Brand } from './marks'
import { Assigned, Counts } from './sidebar'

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

export function Shell() {
  const me = useRead(api.me.of())
  const { pathname, search } = useLocation()
  const isLink = useNavigationType() === 'PUSH'
  // After Back, the browser restores the scroll by itself.
  useLayoutEffect(() => void (isLink && window.scrollTo(0, 0)), [pathname])
  if (!me.value)
    return (
      <main className="alone">
        <Absent reading={me} lines={3} />
      </main>
    )
  if (!me.value.name) return <Navigate to="/login" state={{ next: pathname + search }} replace />
  return (
    <div className="shell" key={me.value.name}>
      <header>
        <Brand />
        <Account name={me.value.name} />
      </header>
      <Counts />
      <main>
        <Notice />
        <Outlet />
      </main>
      <Assigned />
      <ConfirmClosing />
    </div>
  )
}
