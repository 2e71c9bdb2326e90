import { respond } from 'ulmus/server'
import { api } from './api'
import { app } from './app'

/** Answers for the API and for every page. `script` is the address of the browser's half. */
export function answer(
  request: Request,
  script = '/server/client.ts',
): Response | Promise<Response> {
  if (new URL(request.url).pathname.startsWith('/server/api/')) return api(request)
  return respond(request, app, {
    fetch: api,
    document: ({ head, body }) => `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <link rel="icon" href="data:," />
    <link rel="stylesheet" href="/style.css" />
    <script type="module" src="${script}"></script>
    ${head}
  </head>
  <body><main id="app">${body}</main></body>
</html>`,
  })
}
