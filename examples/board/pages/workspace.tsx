import { compose, Effect } from 'ulmus'
import { outbox } from 'ulmus/offline'
import { attach, type Session } from '../data'
import { Sidebar } from '../parts/sidebar'
import { SyncStatus } from '../parts/sync'

export const Workspace = compose({
  uses: {} as Session,
  init: () => [{ isAsking: false }],
  parts: { sidebar: Sidebar, sync: SyncStatus },
  reads: () => ({ outbox, uploads: attach.waiting }),
  update(state, action: 'signOutWanted' | 'discarded' | 'stayed', { reads }) {
    const isAsking = action === 'signOutWanted' && reads.outbox.length + reads.uploads.length > 0
    if (isAsking || action === 'stayed') return [{ ...state, isAsking }]
    const discards = reads.outbox.map(({ key }) => key)
    return [{ ...state, isAsking }, Effect.tell({ type: 'signOutConfirmed', discards })]
  },
  title: 'Boards',
  view: ({ isAsking }, dispatch, { parts, inner, context }) => (
    <div class="workspace">
      <header>
        {parts.sidebar}
        {parts.sync}
        <p class="row">
          {context.user} <button onclick={() => dispatch('signOutWanted')}>Sign out</button>
        </p>
        {isAsking && (
          <p role="alert">
            Some edits have not reached the server.
            <button onclick={() => dispatch('discarded')}>Discard them and leave</button>
            <button onclick={() => dispatch('stayed')}>Stay</button>
          </p>
        )}
      </header>
      <main>{inner ?? <h1>Choose a board</h1>}</main>
    </div>
  ),
})
