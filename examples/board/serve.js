// PORT=4200 node examples/board/serve.js
import { fileURLToPath } from 'node:url'

process.chdir(fileURLToPath(new URL('../..', import.meta.url)))
await import('../../scripts/install-missing.js')
const { buildBoard } = await import('./server/build.js')

const { server } = await buildBoard()
// So that the build's folder is removed.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit())
server.listen(process.env.PORT ?? 4200, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
)
