import { text as textOf } from 'node:stream/consumers'
import { bundle } from './bundle'
import { serve } from './serve'

let script: Promise<string> | undefined

/** Serves the notes app and its API, which applies each key once. `mode` says how the network behaves. */
export async function serveNotes() {
  script ??= bundle(`import { start } from './test/support/notes-app'; window.start = start`)
  const state = {
    /** `down` answers as a gateway does when the server is out of reach. `mute` applies a write and never answers. `portal` redirects to a page. */
    mode: 'up' as 'up' | 'down' | 'mute' | 'portal',
    /** Writes with another token get a 401. */
    token: undefined as string | undefined,
    /** How many of the next writes get a 409. */
    conflicts: 0,
    notes: ['first'],
    /** The key of each try that arrived. */
    tries: [] as string[],
  }
  const site = await serve(async (request, response) => {
    if (request.url === '/script.js')
      return response.setHeader('content-type', 'text/javascript').end(await script)
    if (!request.url!.startsWith('/api/')) {
      const opener = `<button onclick="window.other = window.open('/?second')">Open</button>`
      const page = `<!doctype html><html lang="en"><head><title>Notes</title><script type="module" src="/script.js"></script></head><body>${opener}</body></html>`
      return response.setHeader('content-type', 'text/html').end(page)
    }
    if (state.mode === 'down') return response.writeHead(503).end()
    if (state.mode === 'portal') return response.writeHead(302, { location: '/portal' }).end()
    if (request.method === 'POST') {
      const { text, key, token } = JSON.parse(await textOf(request))
      if (state.token && token !== state.token) return response.writeHead(401).end()
      if (text === 'taken' || state.conflicts-- > 0) return response.writeHead(409).end()
      if (text === 'bad') return response.writeHead(422).end()
      if (!state.tries.includes(key)) state.notes.push(text)
      state.tries.push(key)
      if (state.mode === 'mute') return
    }
    response.setHeader('cache-control', 'no-store').end(JSON.stringify(state.notes))
  })
  return Object.assign(state, site)
}
