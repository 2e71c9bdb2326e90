import { createHandlerBoundToURL, precacheAndRoute } from 'workbox-precaching'
import { NavigationRoute, registerRoute, setCatchHandler } from 'workbox-routing'
import { NetworkOnly } from 'workbox-strategies'

/** The build's files, which serve.js fills in. */
declare const FILES: { url: string; revision: string }[]

// Pages come from the server, and are never stored: with no network, the empty shell starts the app.
registerRoute(
  new NavigationRoute(new NetworkOnly({ networkTimeoutSeconds: 4 }), { denylist: [/^\/api\//] }),
)
precacheAndRoute(FILES)
setCatchHandler(createHandlerBoundToURL('/index.html'))
