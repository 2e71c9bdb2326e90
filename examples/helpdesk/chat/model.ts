// What the page and the server both know of a ticket's messages.
import * as z from 'zod/mini'

export const MESSAGES_PER_PAGE = 20
const MAX_REPLY = 2000

export const Reply = z.object({
  text: z
    .string()
    .check(
      z.trim(),
      z.minLength(1, 'Enter a reply.'),
      z.maxLength(MAX_REPLY, `A reply has at most ${MAX_REPLY} characters.`),
    ),
})

/** The page makes the id, so a message that is sent twice is stored once. */
export const Draft = z.extend(Reply, {
  id: z.string().check(z.minLength(1), z.maxLength(64)),
  ticket: z.int(),
  author: z.string(),
})
export type Draft = z.infer<typeof Draft>

export interface Message extends Draft {
  /** Its place among the ticket's messages, from 1. It has none until the server has it. */
  readonly number?: number
}

export interface MessagePage {
  /** The oldest first. */
  readonly messages: readonly Message[]
  /** What to give as `before` for the page of older ones, if there is one. */
  readonly before: number | null
}
