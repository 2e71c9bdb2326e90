/** @jsxImportSource react */
import type { Browser } from 'ulmus/testing'
import { reactScreen } from 'ulmus/testing/react'
import { App } from '../app'
import { program } from '../program'
import { model } from '../server/api'
import { createDb } from '../server/samples'

export const cookiesOf = (session: 'robin' | 'wren') => ({ 'helpdesk-session': session })

/** The whole app, in a browser and before its own API. Robin is signed in, unless `browser` says otherwise. */
export const helpdesk = (tickets: number, browser: Browser = {}) => ({
  ...program,
  screen: reactScreen<ReturnType<typeof program.init>[0], Parameters<typeof program.update>[1]>(
    (store) => <App store={store} />,
  ),
  browser: { url: '/tickets', cookies: cookiesOf('robin'), ...browser },
  server: {
    ...model,
    init: () => ({ ...createDb(tickets), sessions: { robin: 'Robin', wren: 'Wren' } }),
  },
})
