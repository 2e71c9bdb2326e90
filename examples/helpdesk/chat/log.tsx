/** @jsxImportSource react */
import { Button, Group, Text } from '@mantine/core'
import { type ReactNode, type UIEvent, useEffect } from 'react'
import { Absent } from '../components/absent'
import { me } from '../data'
import { useDispatch, useRead, useSelector } from '../hooks'
import { messages } from './data'
import type { Chat } from './logic'
import type { Message } from './model'
import { usePlace } from './use-place'

/** Older messages are asked for when the reader is this many pixels from the top. */
const NEAR_TOP = 200

interface BubbleProps {
  message: Message
  isOwn: boolean
  children?: ReactNode
}

const Bubble = ({ message, isOwn, children }: BubbleProps) => (
  <article className="message" data-own={isOwn || undefined}>
    <b>{message.author}</b>
    <p>{message.text}</p>
    {children}
  </article>
)

function Unsent({ draft, reason }: Chat['unsent'][number]) {
  const dispatch = useDispatch()
  return (
    <Bubble message={draft} isOwn>
      <Group gap="xs" justify="end">
        <Text role="alert" size="xs" c="var(--mantine-color-error)">
          Not sent. {reason}
        </Text>
        <Button size="compact-xs" onClick={() => dispatch({ type: 'replied', draft })}>
          Try again
        </Button>
        <Button
          size="compact-xs"
          variant="default"
          onClick={() => dispatch({ type: 'replyDiscarded', id: draft.id })}
        >
          Discard
        </Button>
      </Group>
    </Bubble>
  )
}

export function Log({ ticket }: { ticket: number }) {
  const user = useRead(me.of()).value?.name
  const list = useRead(messages.of(ticket))
  const sending = useSelector(({ chat }) => chat.sending)
  // A list that has not loaded has no place for the messages on their way.
  const rows: readonly Message[] =
    list.value ?? sending.filter((draft) => draft.ticket === ticket && draft.author === user)
  const dispatch = useDispatch()
  const failed = useSelector(({ chat }) => chat.unsent).filter(
    ({ draft }) => draft.ticket === ticket && draft.author === user,
  )
  // If only the server's reply was lost, the message turns up in the list.
  const arrived = failed.filter(({ draft }) => list.value?.some(({ id }) => id === draft.id))
  const unsent = failed.filter((one) => !arrived.includes(one))
  useEffect(() => {
    for (const { draft } of arrived) dispatch({ type: 'replyDiscarded', id: draft.id })
  }, [arrived.length])
  const { ref, note } = usePlace(rows.findLast(({ number }) => !number)?.id)
  function onScroll({ currentTarget }: UIEvent) {
    note()
    const canLoad = list.hasPrevious && !list.loadingPrevious && !list.error
    if (canLoad && currentTarget.scrollTop < NEAR_TOP) list.loadPrevious()
  }
  return (
    <div
      className="log"
      role="log"
      aria-label="Messages"
      tabIndex={0}
      ref={ref}
      onScroll={onScroll}
    >
      {!list.value && <Absent reading={list} lines={4} />}
      {list.value && !!list.error && (
        <Text role="alert" size="sm" ta="center">
          Some messages could not be loaded.
        </Text>
      )}
      {list.hasPrevious && (
        <Button size="compact-sm" variant="default" mx="auto" onClick={list.loadPrevious}>
          {list.loadingPrevious ? 'Loading…' : 'Earlier messages'}
        </Button>
      )}
      {list.value?.length === 0 && !unsent.length && (
        <Text size="sm" c="dimmed" m="auto">
          No messages yet.
        </Text>
      )}
      {rows.map((message) => (
        <Bubble key={message.id} message={message} isOwn={message.author === user}>
          {!message.number && <small>Sending…</small>}
        </Bubble>
      ))}
      {unsent.map((one) => (
        <Unsent key={one.draft.id} {...one} />
      ))}
    </div>
  )
}
