/** @jsxImportSource react */
import { Button, Paper, Stack, Text, TextInput, Title } from '@mantine/core'
import { Navigate, useLocation } from 'react-router'
import { toProps } from 'ulmus/react'
import { FormErrors } from '../components/form-errors'
import { Brand } from '../components/marks'
import * as api from '../data'
import { useForm, useRead } from '../hooks'

export function Login() {
  const me = useRead(api.me.of())
  const form = useForm('signIn')
  const { pathname = '/tickets', search = '', owner } = useLocation().state ?? {}
  const user = me.value?.name
  if (user) return <Navigate to={owner && owner !== user ? pathname : pathname + search} replace />
  const name = form.field('name')
  return (
    <main className="alone">
      <title>Sign in · Help desk</title>
      <Brand />
      <Paper component="form" aria-label="Sign in" withBorder p="xl" {...toProps(form.attrs)}>
        <Stack>
          <Title order={1} size="h3">
            Sign in
          </Title>
          <Text size="sm" c="dimmed">
            Any name will do. Robin has some tickets already.
          </Text>
          <TextInput
            label="Name"
            autoComplete="username"
            error={name.errors[0]}
            {...toProps(name.attrs)}
          />
          <FormErrors errors={form.errors} />
          <Button type="submit">Sign in</Button>
        </Stack>
      </Paper>
    </main>
  )
}
