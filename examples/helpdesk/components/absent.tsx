/** @jsxImportSource react */
// What stands in the place of data that has not come.
import { Anchor, Button, Group, Skeleton, Stack, Text, Title } from '@mantine/core'
import { Link } from 'react-router'
import type { Reading } from 'ulmus/data'
import { useDispatch } from '../hooks'
import { messageOf } from '../messages'

export function Absent({ reading, lines }: { reading: Reading<unknown>; lines: number }) {
  const dispatch = useDispatch()
  if (reading.error)
    return (
      <Group gap="xs">
        <Text role="alert" size="sm">
          {messageOf(reading.error)}
        </Text>
        <Button size="xs" variant="default" onClick={() => dispatch({ type: 'retried' })}>
          Try again
        </Button>
      </Group>
    )
  if (reading.status !== 'loading') return null
  return (
    <Stack gap="sm" role="status" aria-label="Loading" aria-busy="true">
      {Array.from({ length: lines }, (_, line) => (
        <Skeleton key={line} height={24} />
      ))}
    </Stack>
  )
}

export const Missing = ({ what }: { what: string }) => (
  <Stack align="start">
    <title>Not found · Help desk</title>
    <Title order={1} size="h2">
      There is no such {what}
    </Title>
    <Anchor component={Link} to="/tickets">
      Back to the tickets
    </Anchor>
  </Stack>
)
