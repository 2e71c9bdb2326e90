// The board's API. The real server and the tests run this same model.
import { randomUUID } from 'node:crypto'
import type { Clients, ModelServer } from 'ulmus/testing'
import * as z from 'zod/mini'
import { applyEdit, type Board, type Edit, Fields, MAX_TEXT } from '../model'
import { createDb, type Db } from './samples'

const MAX_JSON = 10_000
const MAX_FILE = 20_000_000

class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message)
  }
}

function refuse(status: number, message: string): never {
  throw new Refusal(status, message)
}

const place = { board: z.string(), id: z.string().check(z.regex(/^[\w-]{1,40}$/)) }
const EditShape = z.discriminatedUnion('kind', [
  z.object({ ...place, kind: z.literal('add'), fields: Fields }),
  z.object({ ...place, kind: z.literal('change'), fields: z.partial(Fields) }),
  z.object({ ...place, kind: z.literal('remove') }),
])

const sessionOf = ({ headers }: Request): string =>
  /(?:^|; )board-session=([\w-]+)/.exec(headers.get('cookie') ?? '')?.[1] ?? ''

const userOf = (request: Request, { sessions }: Db): string | null =>
  Object.hasOwn(sessions, sessionOf(request)) ? sessions[sessionOf(request)] : null

const boardAt = (db: Db, slug: string): Board =>
  db.boards.find((board) => board.slug === slug) ?? refuse(404, 'There is no such board.')

async function bytesOf({ body }: Request, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of body ?? []) {
    if ((size += chunk.length) > limit) refuse(413, `That is over the limit of ${limit} bytes.`)
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

async function jsonOf(request: Request): Promise<Record<string, unknown>> {
  const text = (await bytesOf(request, MAX_JSON)).toString()
  try {
    return Object(JSON.parse(text))
  } catch {
    refuse(400, 'The body is not JSON.')
  }
}

function checked(body: unknown): Edit {
  const { data, error } = EditShape.safeParse(body)
  return data ?? refuse(422, `The edit is not valid. ${error.issues[0].message}`)
}

/** As RFC 8187 spells a name, which may hold any character. */
const dispositionOf = (name: string): string =>
  `attachment; filename*=UTF-8''${encodeURIComponent(Buffer.from(name).toString()).replace(/['()*]/g, (one) => `%${one.charCodeAt(0).toString(16)}`)}`

function apply(db: Db, clients: Clients, edit: Edit): void {
  const board = boardAt(db, edit.board)
  if (edit.kind === 'change' && !board.cards.some(({ id }) => id === edit.id))
    refuse(404, 'The card has been deleted.')
  board.cards = applyEdit(board.cards, edit)
  db.log.push(edit)
  clients.push('edits', JSON.stringify(edit))
}

async function postEdit(
  request: Request,
  db: Db,
  clients: Clients,
  user: string,
): Promise<Response> {
  const body = await jsonOf(request)
  if (body.by !== user) refuse(401, 'This edit is of another user.')
  const key = `${user} ${request.headers.get('idempotency-key') ?? refuse(400, 'The edit has no key.')}`
  // Nothing is awaited between this look-up and the note of the answer, so two tries cannot both pass.
  if (!db.answers[key]) {
    try {
      apply(db, clients, checked(body))
      db.answers[key] = { status: 200, text: '{}' }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      db.answers[key] = { status: error.status, text: error.message }
    }
  }
  return new Response(db.answers[key].text, { status: db.answers[key].status })
}

const withCookie = (name: string | null, value: string, age: number): Response =>
  Response.json(
    { name },
    {
      headers: {
        'set-cookie': `board-session=${value}; Path=/; Max-Age=${age}; HttpOnly; SameSite=Lax`,
      },
    },
  )

function endSession(request: Request, db: Db, clients: Clients): void {
  delete db.sessions[sessionOf(request)]
  clients.close(`session ${sessionOf(request)}`, 4001)
}

async function route(request: Request, db: Db, clients: Clients): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url)
  const [kind, slug, files, id] = pathname.replace(/^.*?\/api\//, '').split('/')
  const line = `${request.method} ${kind}${files === 'files' ? ' file' : ''}`
  if (line === 'GET public') return Response.json(boardAt(db, slug))
  if (line === 'GET session') return Response.json({ name: userOf(request, db) })
  if (line === 'DELETE session') return (endSession(request, db, clients), withCookie(null, '', 0))
  if (line === 'POST session') {
    const name = `${(await jsonOf(request)).name ?? ''}`.trim()
    if (!name || name.length > MAX_TEXT) refuse(422, `A name has 1 to ${MAX_TEXT} characters.`)
    endSession(request, db, clients)
    const session = randomUUID()
    db.sessions[session] = name
    if (!db.people.includes(name)) db.people.push(name)
    return withCookie(name, session, 30 * 86_400)
  }

  const user = userOf(request, db) ?? refuse(401, 'Sign in first.')
  switch (line) {
    case 'GET workspace':
      return Response.json({
        people: db.people,
        boards: db.boards.map(({ slug, title }) => ({ slug, title })),
      })
    case 'GET boards':
      return Response.json(boardAt(db, slug))
    case 'POST edits':
      return postEdit(request, db, clients, user)
    case 'PUT boards file': {
      const bytes = await bytesOf(request, MAX_FILE)
      const edit = checked({
        board: slug,
        id,
        kind: 'change',
        fields: { attachment: searchParams.get('name') || 'file' },
      })
      apply(db, clients, edit)
      db.files[`${slug}/${id}`] = bytes.toString('base64')
      return Response.json(edit)
    }
    case 'GET boards file': {
      const bytes = Buffer.from(
        db.files[`${slug}/${id}`] ?? refuse(404, 'There is no such file.'),
        'base64',
      )
      const card = boardAt(db, slug).cards.find((card) => card.id === id)
      // As a download, a user's file can never run as a page of this site.
      return new Response(bytes, {
        headers: {
          'content-type': 'application/octet-stream',
          'content-disposition': dispositionOf(card?.attachment || 'file'),
        },
      })
    }
    default:
      refuse(404, 'There is no such address.')
  }
}

export const model = {
  init: () => createDb(),
  fetch: (request, db, clients) =>
    route(request, db, clients).catch((error) => {
      if (error instanceof Refusal) return new Response(error.message, { status: error.status })
      throw error
    }),
  connect: (request, db) =>
    userOf(request, db) ? ['edits', `session ${sessionOf(request)}`] : undefined,
} satisfies ModelServer<Db>
