// node examples/server/serve.js
// Node's own server answers. Vite only compiles the TypeScript, for both sides.
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { createServer as createVite } from 'vite'

const root = fileURLToPath(new URL('..', import.meta.url))
const server = createServer()
const vite = await createVite({
  root,
  // `npm start` may be running, and would lose its bundled dependencies if the two shared a folder.
  cacheDir: '../node_modules/.vite-server-example',
  appType: 'custom',
  server: { middlewareMode: true, ws: { server }, watch: null },
})

server.on('request', vite.middlewares)
server.listen(process.env.PORT ?? 3000, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/server/`),
)
