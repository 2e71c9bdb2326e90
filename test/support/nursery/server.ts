import { createListener } from 'ulmus/node'
import { respond } from 'ulmus/server'
import { onTestFinished } from 'vitest'
import { templateOf } from '../../../src/node/template'
import { serve } from '../serve'
import { app } from './app'

const fill = templateOf(`<!doctype html><html lang="en"><head><meta charset="utf-8">
<link rel="alternate" hreflang="en" href="/own"><link rel="alternate" hreflang="de" href="/de">
<link rel="modulepreload" href="/script.js"><script type="module" src="/script.js"></script>
</head><body><div id="app"><!--ulmus--></div></body></html>`)

/** Serves the shop until the test ends. Its API notes what it is sent, and answers with `reply`. */
export async function startNursery({ script = '', ...options }: any = {}) {
  const api = {
    saved: [] as any[],
    reply: (_: Request): Response | Promise<Response> => Response.json({}),
    bed: {
      name: 'North',
      owner: 'Ash',
      kind: 'elm',
      variety: 'wych',
      rows: [{ id: 1, tree: 'A' }],
    },
  }
  async function fetch(request: Request) {
    if (request.method === 'GET') return Response.json(api.bed)
    api.saved.push(await (request.method === 'PUT' ? request.text() : request.json()))
    return api.reply(request)
  }
  const { origin, close } = await serve(
    createListener((request) => {
      const { pathname } = new URL(request.url)
      if (pathname.startsWith('/api/')) return fetch(request)
      if (pathname === '/script.js')
        return new Response(script, { headers: { 'content-type': 'text/javascript' } })
      const document = (parts) => fill(parts, [])
      return respond(request, app, { document, fetch, posts: true, ...options })
    }),
  )
  onTestFinished(close)
  return Object.assign(api, { origin })
}
