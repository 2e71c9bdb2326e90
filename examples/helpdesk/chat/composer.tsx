/** @jsxImportSource react */
import { Button, Group, Stack, Text, Textarea } from '@mantine/core'
import { useRef } from 'react'
import { toProps } from 'ulmus/react'
import { useDispatch, useForm, useSelector } from '../hooks'

/** A suggestion is written beside the field, so it never replaces what the user has typed. */
export function Composer({ ticket }: { ticket: number }) {
  const form = useForm('reply', ticket)
  const text = form.field('text')
  const field = useRef<HTMLTextAreaElement>(null)
  const suggestion = useSelector(({ chat: { suggestion } }) =>
    suggestion?.ticket === ticket ? suggestion : null,
  )
  const dispatch = useDispatch()
  const isWriting = suggestion?.status === 'writing'
  function takeSuggestion(suggested: string) {
    if (suggested) text.set([text.value, suggested].filter(Boolean).join('\n'))
    dispatch({ type: 'suggestionDropped' })
    field.current?.focus()
  }
  return (
    <form aria-label="New message" {...toProps(form.attrs)}>
      <Stack gap="sm" p="md">
        <Textarea
          label="Reply"
          rows={3}
          ref={field}
          error={text.errors[0]}
          {...toProps(text.attrs)}
        />
        <Group gap="sm">
          <Button type="submit">Send</Button>
          <Button
            variant="default"
            onClick={({ detail }) =>
              // The second half of a double click would stop what the first has started.
              detail > 1 ||
              dispatch(
                isWriting ? { type: 'suggestionStopped' } : { type: 'suggestionWanted', ticket },
              )
            }
          >
            {isWriting ? 'Stop' : 'Suggest a reply'}
          </Button>
        </Group>
        {suggestion && (
          <section className="suggestion" aria-label="Suggestion">
            {/* A screen reader hears this line change, and not each word. */}
            <Text role="status" size="xs" fw={700} c="dimmed">
              {isWriting ? 'Writing a suggestion' : 'Suggestion'}
            </Text>
            <Text size="sm">{suggestion.text}</Text>
            {suggestion.status === 'failed' && (
              <Text role="alert" size="sm">
                The suggestion could not be finished.
              </Text>
            )}
            {!isWriting && (
              <Group gap="xs">
                {suggestion.text && (
                  <Button size="xs" onClick={() => takeSuggestion(suggestion.text)}>
                    Use this text
                  </Button>
                )}
                <Button size="xs" variant="default" onClick={() => takeSuggestion('')}>
                  Dismiss
                </Button>
              </Group>
            )}
          </section>
        )}
      </Stack>
    </form>
  )
}
