import { articleRoutes } from './articles'
import { accountFor, Refusal, refuse } from './call'
import type { Db } from './db'
import { userRoutes } from './users'

const MAX_BYTES = 1_000_000

const routes = Object.entries({ ...userRoutes, ...articleRoutes }).map(
  ([pattern, handler]) =>
    [new RegExp(`^${pattern.replaceAll('*', '([^/]+)')}/?$`), handler] as const,
)

async function readBody({ body }: Request): Promise<unknown> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of body ?? []) {
    if ((size += chunk.length) > MAX_BYTES) refuse(413, 'body', `is over ${MAX_BYTES} bytes`)
    chunks.push(chunk)
  }
  try {
    return size ? JSON.parse(Buffer.concat(chunks).toString()) : undefined
  } catch {
    refuse(400, 'body', 'is not JSON')
  }
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment)
  } catch {
    refuse(400, 'path', 'has a malformed escape')
  }
}

/** RealWorld's API, under any path that has `/api` in it. It changes `db` in place. */
export async function answer(request: Request, db: Db): Promise<Response> {
  const { pathname, searchParams: query } = new URL(request.url)
  const line = `${request.method} ${pathname.replace(/^.*?\/api/, '')}`
  try {
    const [pattern, handler] =
      routes.find(([one]) => one.test(line)) ?? refuse(404, 'path', 'not found')
    const token = /^Token (.+)$/.exec(request.headers.get('authorization') ?? '')?.[1]
    const [status, reply] = handler({
      db,
      query,
      params: pattern.exec(line)!.slice(1).map(decode),
      body: await readBody(request),
      viewer: token ? accountFor(db, token) : undefined,
      now: new Date().toISOString(),
    })
    return reply ? Response.json(reply, { status }) : new Response(null, { status })
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    return Response.json({ errors: error.errors }, { status: error.status })
  }
}
