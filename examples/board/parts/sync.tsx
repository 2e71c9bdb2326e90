// Says whether the edits are saved. When they are held up, it lists them with the reason.
import { compose, Effect } from 'ulmus'
import {
  discardWrite,
  outbox,
  persistStorage,
  retryWrite,
  type Sync,
  sync,
  type Waiting,
} from 'ulmus/offline'
import { attach, edit } from '../data'
import { messageOf, nameOf } from './messages'

type Action =
  | { type: 'retried' | 'discarded'; key: string }
  | { type: 'keepWanted' | 'expanded' }
  | { type: 'kept'; isKept: boolean }

/** How many edits are listed at first, and how many more with each "Show more". */
const PAGE = 20

function summaryOf({ waiting, unstored, problem, isLoading }: Sync, uploads: number): string {
  if (unstored) return problem ? `${unstored} not stored` : 'Saving…'
  if (isLoading) return 'Checking…'
  if (waiting) return `${waiting} waiting`
  return uploads ? `${uploads} uploading` : 'Saved'
}

const isHeldUp = ({ status, tries }: Waiting) =>
  tries > 0 || status === 'unknown' || status === 'held'

function reasonOf({ status, tries, error }: Waiting): string {
  if (status === 'queued') return 'It waits for the edits above.'
  if (status === 'unknown') return 'A newer version made it. Reload to send it.'
  if (status === 'held') return 'Another tab has changed the user.'
  return tries ? `${messageOf(error)} Tries: ${tries}.` : 'It is on its way.'
}

function viewWaiting(one: Waiting, index: number, dispatch: (action: Action) => void) {
  const { key } = one
  const name = edit.owns(one) ? nameOf(one.input) : 'An edit'
  return (
    <li key={key}>
      <p id={`waiting-${key}`}>{name}</p>
      <p class="muted">{reasonOf(one)}</p>
      {!index && (
        <button
          aria-describedby={`waiting-${key}`}
          onclick={() => dispatch({ type: 'retried', key })}
        >
          Try again
        </button>
      )}
      <button
        aria-describedby={`waiting-${key}`}
        onclick={() => dispatch({ type: 'discarded', key })}
      >
        Discard
      </button>
    </li>
  )
}

export const SyncStatus = compose({
  init: () => [{ limit: PAGE, isKept: null as boolean | null }],
  reads: () => ({ sync, outbox, uploads: attach.waiting }),
  update(state, action: Action) {
    switch (action.type) {
      case 'retried':
        return [state, retryWrite(action.key)]
      case 'discarded':
        return [state, discardWrite(action.key)]
      case 'expanded':
        return [{ ...state, limit: state.limit + PAGE }]
      case 'keepWanted':
        return [
          state,
          Effect.from({
            promise: persistStorage,
            then: (isKept) => ({ type: 'kept', isKept: !!isKept }),
          }),
        ]
      case 'kept':
        return [{ ...state, isKept: action.isKept }]
    }
  },
  // Closing the tab would lose these.
  unsaved: (_, { reads }) => reads.sync.unstored + reads.uploads.length > 0,
  view: ({ limit, isKept }, dispatch, { reads: { sync, outbox, uploads } }) => (
    <div class="sync">
      <p role="status" aria-label="Sync">
        {summaryOf(sync, uploads.length)}
      </p>
      {sync.problem && <p>Storage is {sync.problem}, so edits need the network.</p>}
      {outbox.some(isHeldUp) && (
        <>
          <ol aria-label="Waiting edits">
            {outbox.slice(0, limit).map((one, index) => viewWaiting(one, index, dispatch))}
          </ol>
          {outbox.length > limit && (
            <button onclick={() => dispatch({ type: 'expanded' })}>Show more</button>
          )}
          {isKept === null ? (
            <button onclick={() => dispatch({ type: 'keepWanted' })}>Keep on this device</button>
          ) : (
            <p class="muted">
              {isKept
                ? 'The browser will keep them.'
                : 'The browser may erase them if the disk fills.'}
            </p>
          )}
        </>
      )}
    </div>
  ),
})
