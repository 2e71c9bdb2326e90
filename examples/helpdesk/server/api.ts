// The help desk's API. The real server and the tests run this same model.
import { randomUUID } from 'node:crypto'
import type { Clients, ModelServer } from 'ulmus/testing'
import * as z from 'zod/mini'
import { Draft } from '../chat/model'
import {
  applyEdit,
  Edit,
  type Listing,
  PAGE_SIZE,
  Person,
  PRIORITIES,
  type Query,
  readQuery,
  STATUSES,
  type Ticket,
} from '../model'
import { NewTicket } from '../new-ticket/model'
import { pageOf, post, suggestionFor } from './chat'
import { isOrder, openTicket } from './opening'
import { createDb, type Db } from './samples'

const MAX_BODY = 20_000

/** It is thrown, and becomes the answer. */
function refuse(status: number, message: string): never {
  throw new Response(message, { status })
}

async function bodyOf<Value>({ body }: Request, schema: z.ZodMiniType<Value>): Promise<Value> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of body ?? []) {
    if ((size += chunk.length) > MAX_BODY) refuse(413, `A body has at most ${MAX_BODY} bytes.`)
    chunks.push(chunk)
  }
  let json: unknown
  try {
    json = JSON.parse(Buffer.concat(chunks).toString())
  } catch {
    refuse(400, 'The body is not JSON.')
  }
  const { data, error } = schema.safeParse(json)
  return data ?? refuse(422, error!.issues[0].message)
}

const sessionOf = ({ headers }: Request): string =>
  /(?:^|; )helpdesk-session=([\w-]+)/.exec(headers.get('cookie') ?? '')?.[1] ?? ''

const userOf = (request: Request, { sessions }: Db): string | null =>
  Object.hasOwn(sessions, sessionOf(request)) ? sessions[sessionOf(request)] : null

/** Ends the request's session, and starts one for this name if there is one. */
function changeSession(request: Request, db: Db, clients: Clients, name: string | null): Response {
  delete db.sessions[sessionOf(request)]
  clients.close(`session ${sessionOf(request)}`)
  const session = name ? randomUUID() : ''
  if (name) db.sessions[session] = name
  const cookie = `helpdesk-session=${session}; Path=/; Max-Age=${name ? 86_400 : 0}; HttpOnly; SameSite=Lax`
  return Response.json({ name }, { headers: { 'set-cookie': cookie } })
}

const ticketAt = ({ tickets }: Db, id: number): Ticket =>
  tickets[id - 1] ?? refuse(404, 'There is no such ticket.')

const collator = new Intl.Collator('en', { numeric: true })

const COMPARISONS: Record<Query['sort'], (a: Ticket, b: Ticket) => number> = {
  id: (a, b) => a.id - b.id,
  subject: (a, b) => collator.compare(a.subject, b.subject),
  priority: (a, b) => PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority),
  status: (a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status),
}

function list(db: Db, { q, status, sort, order, page: asked }: Query): Listing {
  const text = q.trim().toLowerCase()
  const found = db.tickets
    .filter((one) => (!status || one.status === status) && one.subject.toLowerCase().includes(text))
    .sort(COMPARISONS[sort])
  if (order === 'desc') found.reverse()
  const page = Math.min(asked, Math.ceil(found.length / PAGE_SIZE) || 1)
  return {
    tickets: found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
    total: found.length,
    page,
  }
}

const SignedEdit = z.extend(Edit, { user: z.string(), tab: z.string() })
const SignedTicket = z.extend(NewTicket, { user: z.string() })

async function patch(request: Request, db: Db, clients: Clients): Promise<Response> {
  const { user, ...edit } = await bodyOf(request, SignedEdit)
  if (user !== userOf(request, db)) refuse(401, 'This change is of another user.')
  // All are looked up first, so that an unknown one changes none.
  for (const ticket of edit.ids.map((id) => ticketAt(db, id)))
    db.tickets[ticket.id - 1] = applyEdit(ticket, edit)
  clients.push('edits', JSON.stringify(edit))
  return Response.json({})
}

async function route(request: Request, db: Db, clients: Clients): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url)
  const [kind, id] = pathname.replace(/^.*?\/api\//, '').split('/')
  const line = `${request.method} ${kind}${id ? '/:id' : ''}`
  if (line === 'GET session') return Response.json({ name: userOf(request, db) })
  if (line === 'DELETE session') return changeSession(request, db, clients, null)
  if (line === 'POST session')
    return changeSession(request, db, clients, (await bodyOf(request, Person)).name)

  const user = userOf(request, db) ?? refuse(401, 'Sign in first.')
  switch (line) {
    case 'GET tickets':
      return Response.json(list(db, readQuery(searchParams)))
    case 'GET tickets/:id':
      return Response.json(ticketAt(db, Number(id)))
    case 'PATCH tickets':
      return patch(request, db, clients)
    case 'POST tickets': {
      const fields = await bodyOf(request, SignedTicket)
      if (fields.user !== user) refuse(401, 'This ticket is of another user.')
      return openTicket(db, fields, clients)
    }
    case 'GET orders':
      return Response.json(isOrder(searchParams.get('order')))
    case 'GET messages/:id': {
      const before = Number(searchParams.get('before') ?? Infinity)
      if (Number.isNaN(before)) refuse(400, 'before is not the number of a message.')
      return Response.json(pageOf(db, ticketAt(db, Number(id)), before))
    }
    case 'POST messages': {
      const draft = await bodyOf(request, Draft)
      if (draft.author !== user) refuse(401, 'This message is of another user.')
      return Response.json(post(db, ticketAt(db, draft.ticket), draft, clients))
    }
    case 'GET suggestions/:id':
      return suggestionFor(ticketAt(db, Number(id)), user)
    case 'GET assigned':
      if (searchParams.get('to') !== user) refuse(401, 'This list is of another user.')
      return Response.json(db.tickets.filter(({ assignee }) => assignee === user).reverse())
    case 'GET counts': {
      const counts = { open: 0, pending: 0, closed: 0 }
      for (const { status } of db.tickets) counts[status]++
      return Response.json(counts)
    }
    default:
      refuse(404, 'There is no such address.')
  }
}

export const model = {
  init: () => createDb(),
  fetch: (request, db, clients) =>
    route(request, db, clients).catch((thrown) =>
      thrown instanceof Response ? thrown : Promise.reject(thrown),
    ),
  connect: (request, db) =>
    userOf(request, db) ? ['edits', `session ${sessionOf(request)}`] : undefined,
} satisfies ModelServer<Db>
