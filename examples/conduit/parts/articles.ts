import { type Children, type Dispatch, each, Effect, m } from 'ulmus'
import { type Reading, refreshFailed } from 'ulmus/data'
import { type Favorite, type Filter, type Follow, PAGE_SIZE } from '../api'
import type { Context } from '../context'
import { favorite, follow } from '../data'
import type { Article, Listing, Profile } from '../model'
import { articleAt, profileOf, type Route, router } from '../routes'
import { avatar, icon, link } from './links'
import { viewLoaded } from './loaded'

export type ListRoute = Route<'home' | 'tag' | 'profile' | 'favorites'>
export type Reaction =
  { type: 'favorite'; input: Favorite } | { type: 'follow'; input: Follow } | { type: 'retry' }
export type ListAction = Reaction | { type: 'paged'; page: number }

export function react(action: Reaction, { token }: Context) {
  if (action.type === 'retry') return refreshFailed()
  if (!token) return Effect.tell({ type: 'signInWanted' })
  return action.type === 'favorite' ? favorite.send(action.input) : follow.send(action.input)
}

/** What an action does on a page that lists articles. */
export const reactInList = (route: ListRoute, action: ListAction, context: Context) =>
  action.type === 'paged'
    ? router.navigate({ ...route, query: { ...route.query, page: action.page } })
    : react(action, context)

export const pageOf = ({ query }: ListRoute): number => Math.max(1, Math.floor(query.page))

const dates = new Intl.DateTimeFormat('en-US', { dateStyle: 'long' })
export const dateOf = (text: string): string =>
  Date.parse(text) ? dates.format(new Date(text)) : ''

export const viewMeta = ({ author, createdAt }: Article, ...buttons: Children[]): Children =>
  m(
    '.article-meta',
    link('', profileOf(author.username), avatar('', author, author.username)),
    m(
      '.info',
      link('.author', profileOf(author.username), author.username),
      m('span.date', dateOf(createdAt)),
    ),
    buttons,
  )

export const viewTags = ({ tagList }: Article): Children =>
  m(
    'ul.tag-list',
    tagList.map((tag) => m('li.tag-default.tag-pill.tag-outline', tag)),
  )

export function favoriteButton(article: Article, dispatch: Dispatch<Reaction>, brief = false) {
  const { slug, title, favorited, favoritesCount } = article
  const verb = favorited ? 'Unfavorite' : 'Favorite'
  return m(
    'button.btn.btn-sm',
    {
      class: favorited ? 'btn-primary' : 'btn-outline-primary',
      ariaLabel: brief ? `${verb} ${title}, ${favoritesCount}` : undefined,
      onclick: () => dispatch({ type: 'favorite', input: { slug, favorited: !favorited } }),
    },
    icon('heart'),
    brief ? favoritesCount : [`${verb} Article `, m('span.counter', `(${favoritesCount})`)],
  )
}

export const followButton = ({ username, following }: Profile, dispatch: Dispatch<Reaction>) =>
  m(
    'button.btn.btn-sm.action-btn',
    {
      class: following ? 'btn-secondary' : 'btn-outline-secondary',
      onclick: () => dispatch({ type: 'follow', input: { username, following: !following } }),
    },
    icon('plus-round'),
    `${following ? 'Unfollow' : 'Follow'} ${username}`,
  )

const viewPreview = (article: Article, dispatch: Dispatch<Reaction>): Children =>
  m(
    '.article-preview',
    viewMeta(article, favoriteButton(article, dispatch, true)),
    link(
      '.preview-link',
      articleAt(article.slug),
      m('h1', article.title),
      m('p', article.description),
      m('span', 'Read more...'),
      viewTags(article),
    ),
  )

function viewPagination(count: number, current: number, dispatch: Dispatch<ListAction>): Children {
  const numbers = Array.from({ length: Math.ceil(count / PAGE_SIZE) }, (_, index) => index + 1)
  const item = (page: number): Children => {
    const active = page === current
    const attrs = { 'aria-current': active, onclick: () => dispatch({ type: 'paged', page }) }
    return m('li.page-item', { class: active && 'active' }, m('button.page-link', attrs, page))
  }
  return count > PAGE_SIZE && m('nav[aria-label=Pages]', m('ul.pagination', numbers.map(item)))
}

export function viewArticles(
  listing: Reading<Listing>,
  { feed, page }: Filter,
  dispatch: Dispatch<ListAction>,
) {
  const onclick = () => dispatch({ type: 'paged', page: 1 })
  const first = m('button.btn.btn-sm', { onclick }, 'Go to page 1')
  const empty = feed
    ? ['Your feed is empty. ', link('', { name: 'home' }, 'Find someone to read.')]
    : 'No articles here yet.'
  return viewLoaded(listing, 'the articles', dispatch, ({ articles, articlesCount }) => [
    articles.length === 0 &&
      (articlesCount && page > 1
        ? m('p.placeholder', `There is no page ${page}. `, first)
        : m('.empty-feed-message', empty)),
    each(
      articles,
      ({ slug }) => slug,
      (article) => viewPreview(article, dispatch),
    ),
    viewPagination(articlesCount, page, dispatch),
  ])
}
