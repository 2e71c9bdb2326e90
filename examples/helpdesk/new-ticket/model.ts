// What the page and the server both know of a new ticket.
import * as z from 'zod/mini'
import { text } from '../model'

export const TOPICS: Readonly<Record<string, readonly string[]>> = {
  Delivery: ['Late', 'Damaged', 'Wrong tree'],
  Billing: ['Invoice', 'Refund'],
  Care: ['Planting', 'Pruning', 'Pests'],
}
export const MAX_TREES = 10
const MAX_DESCRIPTION = 2000
const COUNT = 'Enter a count from 1 to 999.'

export const NewTicket = z.object({
  requester: text('name'),
  order: z.string().check(z.trim(), z.regex(/^\d{5}$/, 'Enter the five digits of the order.')),
  category: z.string().check(z.minLength(1, 'Choose a category.')),
  topic: z.string().check(z.minLength(1, 'Choose a topic.')),
  subject: text('subject'),
  description: z
    .string()
    .check(z.trim(), z.maxLength(MAX_DESCRIPTION, `Use at most ${MAX_DESCRIPTION} characters.`)),
  trees: z
    .array(
      z.object({
        name: text('tree'),
        count: z.int(COUNT).check(z.gte(1, COUNT), z.lte(999, COUNT)),
      }),
    )
    .check(z.maxLength(MAX_TREES)),
})
export type NewTicket = z.infer<typeof NewTicket>
