import type { Answer } from 'ulmus/node'
import { respond } from 'ulmus/server'
import { app } from '../app'
import { api } from './live'

export { api, upgrade } from './live'

export default ((request, { document }) => {
  if (new URL(request.url).pathname.startsWith('/api/')) return api.fetch(request)
  // The page's own requests are made as the user who asked for it.
  const headers = { cookie: request.headers.get('cookie') ?? '' }
  return respond(request, app, {
    document,
    posts: true,
    fetch: (own) => api.fetch(new Request(own, { headers })),
  })
}) satisfies Answer
