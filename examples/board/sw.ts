import { createHandlerBoundToURL, precacheAndRoute } from 'workbox-precaching'
import { NavigationRoute, registerRoute, setCatchHandler } from 'workbox-routing'
import { NetworkOnly } from 'workbox-strategies'

/** The build's files, which serve.js fills in. */
declare const FILES: { url: string; revision: string }[]

/** A gateway that cannot reach the server is as good as no network. */
async function fetchDidSucceed({ response }: { response: Response }) {
  if (response.status >= 500) throw new Error(`The server answered ${response.status}.`)
  return response
}

// Pages come from the server, and are never stored: without it, the empty shell starts the app.
const network = new NetworkOnly({ networkTimeoutSeconds: 4, plugins: [{ fetchDidSucceed }] })
registerRoute(new NavigationRoute(network, { denylist: [/^\/api\//] }))
precacheAndRoute(FILES)
setCatchHandler(createHandlerBoundToURL('/index.html'))
