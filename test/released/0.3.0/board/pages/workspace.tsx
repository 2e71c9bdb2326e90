import { compose, Effect } from 'ulmus'
import { discardWaiting, type Sync, sync } from 'ulmus/offline'
import { type Session, signOut } from '../data'
import { Sidebar } from '../parts/sidebar'

function summaryOf({ waiting, unstored, problem }: Sync): string {
  if (unstored) return problem ? `${unstored} not stored` : 'Saving…'
  return waiting ? `${waiting} waiting` : 'Saved'
}

export const Workspace = compose({
  uses: {} as Session,
  init: () => [{ isAsking: false }],
  parts: { sidebar: Sidebar },
  reads: () => ({ sync }),
  update(state, action: 'signOutWanted' | 'discarded' | 'stayed', { reads }) {
    const isAsking = action === 'signOutWanted' && reads.sync.waiting + reads.sync.unstored > 0
    if (isAsking || action === 'stayed') return [{ ...state, isAsking }]
    return [{ ...state, isAsking }, Effect.batch(discardWaiting(), signOut.send())]
  },
  title: 'Boards',
  view: ({ isAsking }, dispatch, { parts, inner, reads, context }) => (
    <div class="workspace">
      <header>
        {parts.sidebar}
        <p role="status" aria-label="Sync">
          {summaryOf(reads.sync)}
        </p>
        {reads.sync.problem && <p>Storage is {reads.sync.problem}, so edits need the network.</p>}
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
