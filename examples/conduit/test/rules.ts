// What must be true of Conduit. The rules judge the page against the server and the browser, and
// take from the app's state only what is on its way.
import { deepEqual, equal, ok } from 'node:assert/strict'
import { isDeepStrictEqual } from 'node:util'
import type { ActionOf, StateOf } from 'ulmus'
import type { StoryContext } from 'ulmus/explore'
import * as data from '../data'
import { statusOf } from '../parts/errors'
import { program } from '../program'
import { router } from '../routes'
import { accountFor } from '../server/call'
import type { Account, Db, Post } from '../server/db'

export type State = StateOf<typeof program>
export type Action = ActionOf<typeof program>
type World = StoryContext<Action, Db>
type Page = Pick<World['page'], 'find'>

const texts = (page: Page, selector: string): string[] =>
  page.find(selector).map(({ text }) => text)
const has = (page: Page, selector: string): boolean => page.find(selector).length > 0
const viewerOf = ({ server, storage }: World) => accountFor(server, storage.jwtToken ?? '')
const nameOf = (db: Db, id: number) => db.accounts.find((one) => one.id === id)!.username
const isUnique = (list: readonly unknown[]) =>
  new Set(list.map((one) => JSON.stringify(one))).size === list.length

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

  // Each typing gives a new text, so an equal one on its way is a second submit of the first.
  const drafts = data.publish.pending(state.data).filter(({ slug }) => !slug)
  ok(isUnique(drafts), 'An article is on its way twice')
  ok(isUnique(data.addComment.pending(state.data)), 'A comment is on its way twice')
  ok(isUnique(data.unpublish.pending(state.data)), 'An article is being deleted twice')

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

function checkPreview(preview: Page, post: Post, db: Db, viewer: Account | undefined): void {
  deepEqual(
    {
      title: texts(preview, 'h1'),
      author: texts(preview, '.author'),
      count: texts(preview, 'button'),
      favorited: has(preview, '.btn-primary'),
      tags: texts(preview, '.tag-pill'),
    },
    {
      title: [post.title],
      author: [nameOf(db, post.author)],
      count: [`${post.fans.length}`],
      favorited: post.fans.includes(viewer?.id ?? 0),
      tags: post.tagList,
    },
  )
}

function checkList(
  world: World,
  fits: (post: Post) => boolean,
  number: number,
  mayLinger = false,
): void {
  const { page, server } = world
  const previews = page.find('.article-preview')
  const all = server.posts.filter(fits)
  const posts = all.slice((number - 1) * 10, number * 10)
  if (!mayLinger) {
    deepEqual(
      previews.map(slugIn),
      posts.map(({ slug }) => slug),
      'The list is not the one that the URL names',
    )
    equal(has(page, '.empty-feed-message'), !all.length)
    deepEqual(
      texts(page, '.page-item.active'),
      all.length > 10 && posts.length ? [`${number}`] : [],
    )
  }
  for (const preview of previews) {
    checkPreview(
      preview,
      server.posts.find(({ slug }) => slug === slugIn(preview))!,
      server,
      viewerOf(world),
    )
  }
}

function checkArticle(world: World, slug: string): void {
  const { page, server } = world
  const viewer = viewerOf(world)
  const post = server.posts.find((one) => one.slug === slug)
  deepEqual(texts(page, '.article-page .banner h1'), post ? [post.title] : [])
  if (!post) return ok(/could not find/.test(page.text), 'A missing article gets no message')

  const author = nameOf(server, post.author)
  const favorite = `${post.fans.includes(viewer?.id ?? 0) ? 'Unfavorite' : 'Favorite'} Article (${post.fans.length})`
  const follow = `${viewer?.following.includes(post.author) ? 'Unfollow' : 'Follow'} ${author}`
  const isMine = viewer?.id === post.author && has(page, '.user-pic')
  deepEqual(texts(page, '.banner button'), [isMine ? 'Delete Article' : follow, favorite])
  deepEqual(
    texts(page, '.card-text'),
    post.comments.map(({ body }) => body),
  )
}

/** Whether the network failed the last read of something that the page needs, which leaves it out of date. */
function isBehind(state: State, { actions }: World): boolean {
  const needs = [program.needs!(state)].flat(9)
  return actions.some((action) => {
    if (action.type !== 'failed' || action.failure.kind !== 'read') return false
    const { name, input } = action.failure
    const resource = data[name as 'article']
    const { error } = resource.read(state.data, input as string)
    const isNeeded = needs.some((need) => isDeepStrictEqual(need, resource.of(input as string)))
    return isNeeded && !!error && !statusOf(error)
  })
}

/** Whether a user left with a write on its way. No page can know when the server takes it. */
const hasAbandoned = ({ actions }: World): boolean =>
  actions.some((action) => action.type === 'failed' && /dropped/.test(`${action.failure.error}`))

/** When nothing is on its way, the page is what the server has for this URL and this user. */
export function atRest(state: State, world: World): void {
  const { page, server, url } = world
  const viewer = viewerOf(world)
  if (isBehind(state, world) || hasAbandoned(world)) return
  equal(texts(page, '.navbar .nav-link').at(-1), viewer?.username ?? 'Sign up')
  ok(page.title, 'The page has no title')

  const route = router.parse(url)
  const idOf = (name: string) => server.accounts.find(({ username }) => username === name)?.id ?? 0
  switch (route.name) {
    case 'home':
    case 'tag': {
      deepEqual(
        texts(page, '.sidebar .tag-pill').sort(),
        [...new Set(server.posts.flatMap((post) => post.tagList))].sort(),
      )
      const fits = (post: Post): boolean =>
        route.name === 'tag'
          ? post.tagList.includes(route.params.tag)
          : route.query.feed !== 'following' || viewer!.following.includes(post.author)
      return checkList(world, fits, route.query.page)
    }
    case 'profile':
    case 'favorites': {
      const { username } = route.params
      const id = idOf(username)
      deepEqual(texts(page, '.user-info h4'), id ? [username] : [])
      if (id && id !== viewer?.id) {
        const verb = viewer?.following.includes(id) ? 'Unfollow' : 'Follow'
        deepEqual(texts(page, '.user-info button'), [`${verb} ${username}`])
      }
      const isOwnFavorites = route.name === 'favorites' && id === viewer?.id
      const fits = (post: Post) =>
        route.name === 'profile' ? post.author === id : post.fans.includes(id)
      // What is unfavourited stays in the list until the next visit, so that the click can be undone.
      return checkList(world, fits, route.query.page, isOwnFavorites)
    }
    case 'article':
      return checkArticle(world, route.params.slug)
    case 'settings':
    case 'create':
    case 'edit':
      return ok(
        viewer && has(page, route.name === 'settings' ? '.settings-page' : '.editor-page'),
        `${url} is not shown`,
      )
    case 'login':
    case 'register':
      return ok(has(page, '.auth-page'), `${url} is not shown`)
  }
}
