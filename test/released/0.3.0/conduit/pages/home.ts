import { type Children, compose, m } from 'ulmus'
import type { Filter } from '../api'
import type { Context } from '../context'
import { articles, tags } from '../data'
import { type ListAction, pageOf, reactInList, viewArticles } from '../parts/articles'
import { link, tab } from '../parts/links'
import { viewLoaded } from '../parts/loaded'
import type { Route } from '../routes'

function filterOf(route: Route<'home' | 'tag'>): Filter {
  if (route.name === 'tag') return { page: pageOf(route), tag: route.params.tag }
  return { page: pageOf(route), feed: route.query.feed === 'following' || undefined }
}

const viewTags = (all: string[]): Children =>
  m(
    '.tag-list',
    all.map((tag) => link('.tag-pill.tag-default', { name: 'tag', params: { tag } }, tag)),
  )

export const Home = compose({
  uses: {} as Context,
  reads: (route: Route<'home' | 'tag'>) => ({
    list: articles.of(filterOf(route)),
    tags: tags.of(),
  }),
  update: (route, action: ListAction, { context }) => [route, reactInList(route, action, context)],
  title: (route) => `${route.name === 'tag' ? `#${route.params.tag}` : 'Home'} · Conduit`,
  view(route, dispatch, { reads, context }) {
    const filter = filterOf(route)
    const { feed, tag } = filter
    const tabs = m(
      'ul.nav.nav-pills.outline-active',
      context.user && tab({ name: 'home', query: { feed: 'following' } }, !!feed, 'Your Feed'),
      tab({ name: 'home' }, !feed && !tag, 'Global Feed'),
      tag && tab({ name: 'tag', params: { tag } }, true, `#${tag}`),
    )
    const sidebar = viewLoaded(reads.tags, 'the tags', dispatch, viewTags)
    const banner = [m('h1.logo-font', 'conduit'), m('p', 'A place to share ideas.')]
    return m(
      '.home-page',
      m('.banner', m('.container', banner)),
      m(
        '.container.page.row',
        m('.col-md-9', m('.feed-toggle', tabs), viewArticles(reads.list, filter, dispatch)),
        m('.col-md-3', m('.sidebar', m('p', 'Popular Tags'), sidebar)),
      ),
    )
  },
})
