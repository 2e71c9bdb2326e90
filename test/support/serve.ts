import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'

/** Starts an HTTP server on a free loopback port. */
export async function serve(listener: RequestListener) {
  const server = createServer(listener)
  await new Promise<void>((done) => server.listen(0, '127.0.0.1', done))
  return {
    server,
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.closeAllConnections()
      server.close()
    },
  }
}

/** Serves a page that runs a script. Every path gives the same page. */
export const serveScript = (script: string, body = '<div id="root"></div>') =>
  serve((request, response) => {
    const isScript = request.url === '/script.js'
    response.setHeader(
      'content-type',
      `${isScript ? 'text/javascript' : 'text/html'}; charset=utf-8`,
    )
    response.end(
      isScript
        ? script
        : `<!doctype html><html lang="en"><head><title>Test</title><script type="module" src="/script.js"></script></head><body>${body}</body></html>`,
    )
  })
