import { type Children, m } from 'ulmus'
import { isHttpError } from 'ulmus/http'
import * as v from 'valibot'

const Refusal = v.object({
  errors: v.record(v.string(), v.union([v.string(), v.array(v.string())])),
})

/** The status of the reply, or 0 if there was none. */
export const statusOf = (error: unknown): number =>
  isHttpError(error) && error.kind === 'status' ? error.status : 0

/** The server's messages by field, each as a sentence that starts with the field's name. */
export function errorsOf(error: unknown): Record<string, string[]> {
  const reply = isHttpError(error) && 'body' in error ? error : null
  if (isHttpError(error) && !reply) return { '': ['Unable to connect. Check your connection.'] }
  const fields = v.is(Refusal, reply?.body) ? Object.entries(reply.body.errors) : []
  if (!fields.length) return { '': ['Something went wrong. Try again.'] }
  return Object.fromEntries(
    fields.map(([field, texts]) => [field, [texts].flat().map((text) => `${field} ${text}`)]),
  )
}

export const messagesOf = (error: unknown): string[] => Object.values(errorsOf(error)).flat()

export const viewErrors = (messages: readonly string[], ids: string[] = []): Children =>
  messages.length > 0 &&
  m(
    '[role=alert]',
    m(
      'ul.error-messages',
      messages.map((message, index) => m('li', { id: ids[index] }, message)),
    ),
  )
