// What the page and the server both know.
import * as z from 'zod/mini'

export const STATUSES = ['open', 'pending', 'closed'] as const
export const PRIORITIES = ['low', 'normal', 'high', 'urgent'] as const
export const SORTS = ['id', 'subject', 'priority', 'status'] as const
export const PAGE_SIZE = 20
const MAX_TEXT = 120

export type Status = (typeof STATUSES)[number]
export type Priority = (typeof PRIORITIES)[number]

export interface Ticket {
  readonly id: number
  readonly subject: string
  readonly status: Status
  readonly priority: Priority
  readonly assignee: string | null
  readonly requester: string
  /** A day, such as `2030-03-14`. */
  readonly opened: string
  readonly description: string
}

export const text = (what: string) =>
  z
    .string()
    .check(
      z.trim(),
      z.minLength(1, `Enter a ${what}.`),
      z.maxLength(MAX_TEXT, `A ${what} has at most ${MAX_TEXT} characters.`),
    )

export const Person = z.object({ name: text('name') })

export const Details = z.object({
  subject: text('subject'),
  // An emptied select gives `null`.
  priority: z.pipe(z.nullable(z.enum(PRIORITIES)), z.enum(PRIORITIES, 'Choose a priority.')),
})

/** The same change to one ticket or to several. */
export const Edit = z.object({
  ids: z.array(z.int()).check(z.minLength(1), z.maxLength(PAGE_SIZE)),
  fields: z.partial(
    z.extend(Details, { status: z.enum(STATUSES), assignee: z.nullable(text('name')) }),
  ),
})
export type Edit = z.infer<typeof Edit>

export const applyEdit = (ticket: Ticket, { ids, fields }: Edit): Ticket =>
  ids.includes(ticket.id) ? { ...ticket, ...fields } : ticket

/** Which tickets a table shows. */
export interface Query {
  readonly q: string
  readonly status: Status | null
  readonly sort: (typeof SORTS)[number]
  readonly order: 'asc' | 'desc'
  readonly page: number
}

export interface Listing {
  readonly tickets: readonly Ticket[]
  readonly total: number
  /** The page that these are of. It is the last one, if a later one was asked for. */
  readonly page: number
}

/** Whatever is missing or cannot be read has its default. */
export function readQuery(search: URLSearchParams): Query {
  const page = Number(search.get('page'))
  return {
    q: search.get('q') ?? '',
    status: STATUSES.find((status) => status === search.get('status')) ?? null,
    sort: SORTS.find((sort) => sort === search.get('sort')) ?? 'id',
    order: search.get('order') === 'asc' ? 'asc' : 'desc',
    page: Number.isSafeInteger(page) && page > 0 ? page : 1,
  }
}

export function writeQuery(query: Query): URLSearchParams {
  const defaults = readQuery(new URLSearchParams())
  const names = Object.keys(query) as (keyof Query)[]
  return new URLSearchParams(
    names.filter((name) => query[name] !== defaults[name]).map((name) => [name, `${query[name]}`]),
  )
}
