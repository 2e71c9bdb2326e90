import { type Children, type Dispatch, m } from 'ulmus'
import type { Filter } from '../api'
import type { Context } from '../context'
import { articles, tags } from '../data'
import { type ListAction, pageOf, updateList, viewArticles } from '../parts/articles'
import { link, tab } from '../parts/links'
import { viewLoaded } from '../parts/loaded'
import type { Route } from '../routes'

type State = Route<'home' | 'tag'>

function filterOf(route: State): Filter {
  if (route.name === 'tag') return { page: pageOf(route), tag: route.params.tag }
  return { page: pageOf(route), feed: route.query.feed === 'following' || undefined }
}

export const update = updateList

export const needs = (route: State) => [articles.of(filterOf(route)), tags.of()]

export const title = (route: State): string =>
  `${route.name === 'tag' ? `#${route.params.tag}` : 'Home'} · Conduit`

const viewTag = (tag: string): Children =>
  link('.tag-pill.tag-default', { name: 'tag', params: { tag } }, tag)

export function view(route: State, dispatch: Dispatch<ListAction>, context: Context): Children {
  const filter = filterOf(route)
  const { feed, tag } = filter
  const tabs = m(
    'ul.nav.nav-pills.outline-active',
    context.user && tab({ name: 'home', query: { feed: 'following' } }, !!feed, 'Your Feed'),
    tab({ name: 'home' }, !feed && !tag, 'Global Feed'),
    tag && tab({ name: 'tag', params: { tag } }, true, `#${tag}`),
  )
  const sidebar = viewLoaded(tags.read(context.data), 'the tags', (all) =>
    m('.tag-list', all.map(viewTag)),
  )
  return m(
    '.home-page',
    m('.banner', m('.container', m('h1.logo-font', 'conduit'), m('p', 'A place to share ideas.'))),
    m(
      '.container.page.row',
      m('.col-md-9', m('.feed-toggle', tabs), viewArticles(filter, dispatch, context)),
      m('.col-md-3', m('.sidebar', m('p', 'Popular Tags'), sidebar)),
    ),
  )
}
