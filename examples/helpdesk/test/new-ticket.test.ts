// @vitest-environment jsdom
import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { helpdesk } from './world'

test(
  'a ticket is opened in three steps, and a refusal leads back to its field',
  { tags: 'long' },
  async () => {
    const app = testProgram(helpdesk(1, { url: '/new' }))
    await app.settleAll()
    const { requester, subject } = app.server.tickets[0]
    const next = async (fields: Record<string, string>) => {
      await app.submit('New ticket', fields)
      await app.settleAll()
      return [app.page.find('[aria-current=step]')[0].text, app.page.focused?.attrs.name]
    }
    expect(await next({ Customer: requester, 'Order number': '99999' })).toEqual([
      'Customer',
      'order',
    ])
    expect(app.page.text).toContain('There is no such order.')
    expect(await next({ 'Order number': '10001' })).toEqual(['Problem', 'category'])

    await next({ Category: 'Care' })
    await next({ Topic: 'Pests' })
    expect(await next({ Category: 'Billing', Subject: subject })).toEqual(['Problem', 'topic'])
    expect(await next({ Topic: 'Refund' })).toEqual(['Trees', 'trees.0.name'])

    expect(await next({ Tree: 'Elm', Count: '2' })).toEqual(['Problem', 'subject'])
    expect(app.page.text).toContain('Ticket 1 of this customer has the same subject.')
    await next({ Subject: 'Two elms' })
    await next({})
    await app.click('link', 'ticket 2')
    await app.settleAll()
    expect(app.page.text).toContain('Billing: Refund. Order 10001, 2 × Elm.')
    expect(app.page.find('nav a')[1].text).toBe('Open 2')
  },
)
