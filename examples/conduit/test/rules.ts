// What must be true of Conduit, and no built-in check can know.
import { deepEqual, equal, ok } from 'node:assert/strict'
import type { ActionOf, StateOf } from 'ulmus'
import type { StoryContext } from 'ulmus/explore'
import * as data from '../data'
import type { program } from '../program'
import { router } from '../routes'
import { accountFor } from '../server/call'
import type { Db } from '../server/db'

export type State = StateOf<typeof program>
export type Action = ActionOf<typeof program>
type World = StoryContext<Action, Db>
type Page = Pick<World['page'], 'find'>

const texts = (page: Page, selector: string): string[] =>
  page.find(selector).map(({ text }) => text)
const has = (page: Page, selector: string): boolean => page.find(selector).length > 0
const viewerOf = ({ server, storage }: World) => accountFor(server, storage.jwtToken ?? '')

const slugIn = (preview: Page): string =>
  decodeURIComponent(`${preview.find('.preview-link')[0].attrs.href}`.split('/')[2])

/** After every step. */
export function always(state: State, world: World): void {
  const { page, server, storage, url } = world
  const viewer = viewerOf(world)
  if (!storage.jwtToken) {
    for (const selector of [
      '.editor-page',
      '.settings-page',
      '.user-pic',
      '.comment-form',
      '.mod-options',
    ]) {
      ok(!has(page, selector), `A visitor sees ${selector}`)
    }
    ok(
      !/Unfavorite|Unfollow|Your Feed|Edit Article/.test(page.text),
      "A visitor sees a user's page",
    )
    ok(!has(page, '.article-preview .btn-primary'), "A visitor sees a user's favourite")
  }

  // A click shows at once: while a write is on its way, the page has what the last one asks for.
  const isAlone = !world.actions.some(({ type }) => type === 'signedOut')
  const wanted = new Map(data.favorite.pending(state.data).map((one) => [one.slug, one.favorited]))
  for (const preview of page.find('.article-preview')) {
    const favorited = wanted.get(slugIn(preview))
    const isOn = has(preview, '.btn-primary')
    if (favorited !== undefined) equal(isOn, favorited, 'A favourite does not show at once')
    const fans = server.posts.find(({ slug }) => slug === slugIn(preview))?.fans
    const others = fans?.filter((id) => id !== viewer?.id).length
    // Another user's write may have been on its way when that user left.
    if (fans && isAlone)
      deepEqual(texts(preview, 'button'), [`${others! + +isOn}`], 'A favourite is miscounted')
  }

  const route = router.parse(url)
  if (route.name === 'article' && has(page, '.article-content')) {
    const post = server.posts.find(({ slug }) => slug === route.params.slug)
    const mine = post && viewer?.id === post.author
    if (post && !mine) ok(!/Delete Article/.test(page.text), "Another's article can be deleted")
  }
}
