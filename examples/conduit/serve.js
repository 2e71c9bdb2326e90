// PORT=4100 node examples/conduit/serve.js
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'

process.chdir(fileURLToPath(new URL('../..', import.meta.url)))
await import('../../scripts/install-missing.js')
const { buildApp, importSite } = await import('./server/build.js')

const [files, { siteOf }] = await Promise.all([buildApp(), importSite()])
const server = createServer(siteOf(files))
server.listen(process.env.PORT ?? 4100, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
)
