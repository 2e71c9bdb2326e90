import { program } from '../program'
import { answer } from '../server/api'
import { tokenOf } from '../server/call'
import type { Db } from '../server/db'
import { createDb } from '../server/samples'

/** Eleven articles fill a page and start another. */
const init = (): Db => createDb('test', 11)

export const elmToken = tokenOf(init(), init().accounts[0])

/** The whole app, in a browser and before its own API. */
export const conduit = (browser: { url?: string; storage?: Record<string, string> } = {}) => ({
  ...program,
  browser,
  server: { init, fetch: answer },
})

/** An article that is unfavourited stays among the favourites until the next visit, so that the click can be undone. */
export const exempt = {
  reload: ['.article-preview', '.empty-feed-message', '.pagination'].map(
    (part) => `.profile-page ${part}`,
  ),
}
