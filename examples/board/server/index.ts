import type { Answer } from 'ulmus/node'
import { respond } from 'ulmus/server'
import { app } from '../app'
import { api } from './live'

export { api, upgrade } from './live'

export default ((request, { document }) => {
  if (new URL(request.url).pathname.startsWith('/api/')) return api.fetch(request)
  return respond(request, app, {
    document,
    posts: true,
    // The page's own requests are made as the user who asked for it.
    fetch(own) {
      own.headers.set('cookie', request.headers.get('cookie') ?? '')
      return api.fetch(own)
    },
  })
}) satisfies Answer
