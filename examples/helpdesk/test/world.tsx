/** @jsxImportSource react */
import type { ActionOf, StateOf } from 'ulmus'
import { reactScreen } from 'ulmus/testing/react'
import { App } from '../app'
import { program } from '../program'
import { model } from '../server/api'
import { createDb } from '../server/samples'

export const cookiesOf = (session: 'robin' | 'wren') => ({ 'helpdesk-session': session })

/** The whole app, in a browser and before its own API. Robin is signed in, unless `browser` says otherwise. */
export const helpdesk = (
  tickets: number,
  browser: { url?: string; cookies?: Record<string, string> } = {},
  talk = 1,
) => ({
  ...program,
  screen: reactScreen<StateOf<typeof program>, ActionOf<typeof program>>((store) => (
    <App store={store} />
  )),
  browser: { url: '/tickets', cookies: cookiesOf('robin'), ...browser },
  server: {
    ...model,
    init: () => ({ ...createDb(tickets, talk), sessions: { robin: 'Robin', wren: 'Wren' } }),
  },
})
