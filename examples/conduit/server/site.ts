import { createListener } from 'ulmus/node'
import { api } from './index'

const TYPES: Record<string, string> = {
  js: 'text/javascript',
  css: 'text/css',
  svg: 'image/svg+xml',
  html: 'text/html',
}

/** Answers for the API, for the app's files, and with its page for every other path. */
export const siteOf = (files: ReadonlyMap<string, string>) =>
  createListener((request) => {
    const { pathname } = new URL(request.url)
    if (pathname.startsWith('/api/')) return api(request)
    const path = files.has(pathname) ? pathname : '/index.html'
    const type = `${TYPES[path.split('.').at(-1)!]}; charset=utf-8`
    return new Response(files.get(path), { headers: { 'content-type': type } })
  })
