import type { Answer } from 'ulmus/node'
import { respond } from 'ulmus/server'
import { api } from '../api'
import { program } from './app'

const answer: Answer = (request, { document }) =>
  new URL(request.url).pathname.startsWith('/api/')
    ? api(request)
    : respond(request, program, { document, fetch: api, posts: true })

export default answer
