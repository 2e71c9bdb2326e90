// Takes a post in a program that has loaded its page, and says what to answer.
import type { MemoryHost } from '../host'
import type { Running } from '../load'
import type { Post } from './admit'
import { filesIn } from './enter'
import type { Answered } from './page'
import { scrub } from './scrub'
import { LateError, type Page, play } from './submit'

export interface Taken<State> extends Answered {
  /** The status of the page to answer with. Without one, the answer is a redirect. */
  readonly status: number | undefined
  /** Where the program has navigated to, if it has. */
  readonly location: string | undefined
  /** It has no passwords and no files. */
  readonly state: State
}

export async function take<State, Action>(
  post: Post & { readonly deadline: number },
  { store, settle }: Running<State, Action>,
  host: MemoryHost,
  page: Pick<Page, 'calls' | 'draw' | 'isWhole'>,
): Promise<Taken<State>> {
  // The next page is the next request's work, which has the new cookies. This one stays with the form
  // until its writes have ended, so that it can show a failure.
  let location: string | undefined
  host.divert = (url) => {
    const { spelling } = host.router!
    if (!spelling.usesHash) location = spelling.write(url)
  }
  const end = performance.now() + post.deadline
  const { status, isDrawn, passwords, baseline, carried } = await play(post, {
    ...page,
    getState: store.getState,
    settle: async () => !(await settle(Math.max(end - performance.now(), 0))).isLate,
  })
  // This rejects for an error in the last actions. The deadline's own is answered with the page.
  await settle(0).catch((error) => error instanceof LateError || Promise.reject(error))
  return {
    id: post.stamp.id,
    baseline,
    carried,
    location,
    // A guard has taken the form away, as when the write has found the session expired.
    status: location && !isDrawn ? undefined : status,
    state: scrub(store.getState(), passwords, new Set([...post.fields.values()].flatMap(filesIn))),
  }
}
