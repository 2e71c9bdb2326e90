import { explore } from 'ulmus/explore'
import { expect, test, vi } from 'vitest'
import { account, shop } from '../../support/shop'

test.for([2])(
  'with seed %i, one story in twenty signs in, fills a cart and orders',
  { tags: 'long', timeout: 300_000 },
  async (seed) => {
    vi.spyOn(console, 'log').mockImplementation(() => {})
    let orders = 0
    const server = {
      ...shop.server,
      async fetch(request: Request, db) {
        const response = await shop.server.fetch(request, db)
        if (request.url.endsWith('/api/orders') && response.ok) orders++
        return response
      },
    }
    await explore({ ...shop, server }, { checks: 'all', texts: account, seed })
    expect(orders).toBeGreaterThanOrEqual(300 / 20)
  },
)
