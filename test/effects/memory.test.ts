import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { request } from 'ulmus/http'
import { expect, test, vi } from 'vitest'

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')

test('a request that has ended is not kept in memory', async () => {
  let sent!: WeakRef<Request>
  vi.stubGlobal('fetch', async (outgoing: Request) => {
    sent = new WeakRef(outgoing)
    // The result leads back to the request, as it does when a test or a server keeps a log of both.
    return Object.assign(new Response('{}'), { outgoing })
  })
  await request({ url: 'http://localhost/', read: (response) => response }).then(() => {})
  await expect.poll(() => (collect(), !sent.deref())).toBe(true)
})
