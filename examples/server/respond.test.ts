import { expect, test } from 'vitest'
import { answer } from './respond'

const get = async (path: string) => answer(new Request(`http://localhost/server${path}`))

test('a lazy page comes with its data and its title', async () => {
  const html = await (await get('/trees/elm')).text()
  expect(html).toContain('<title>Ulmus glabra · Ulmus</title>')
  expect(html).toContain('<p class="card">The leaf of the elm: Rough')
})

test('an unknown address is a 404', async () => {
  expect((await get('/no/such/page')).status).toBe(404)
})
