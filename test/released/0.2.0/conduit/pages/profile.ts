import { type Children, type Dispatch, m } from 'ulmus'
import type { Filter } from '../api'
import type { Context } from '../context'
import { articles, profile } from '../data'
import type { Profile } from '../model'
import { followButton, type ListAction, pageOf, updateList, viewArticles } from '../parts/articles'
import { avatar, icon, link, tab } from '../parts/links'
import { viewLoaded } from '../parts/loaded'
import type { Route } from '../routes'

type State = Route<'profile' | 'favorites'>

const filterOf = (route: State): Filter => ({
  page: pageOf(route),
  [route.name === 'profile' ? 'author' : 'favorited']: route.params.username,
})

export const update = updateList

export const needs = (route: State) => [
  profile.of(route.params.username),
  articles.of(filterOf(route)),
]

export const title = ({ params }: State): string => `${params.username} · Conduit`

export function view(route: State, dispatch: Dispatch<ListAction>, context: Context): Children {
  const { name, params } = route
  const settings = [icon('gear-a'), 'Edit Profile Settings']
  const viewInfo = (person: Profile): Children =>
    m(
      '.user-info',
      avatar('.user-img', person),
      m('h4[aria-level=1]', person.username),
      m('p', person.bio),
      person.username === context.user?.username
        ? link('.btn.btn-sm.btn-outline-secondary.action-btn', { name: 'settings' }, settings)
        : followButton(person, dispatch),
    )
  const tabs = m(
    'ul.nav.nav-pills.outline-active',
    tab({ name: 'profile', params }, name === 'profile', 'My Articles'),
    tab({ name: 'favorites', params }, name === 'favorites', 'Favorited Articles'),
  )
  return m(
    '.profile-page',
    viewLoaded(profile.read(context.data, params.username), 'this profile', viewInfo, true),
    m(
      '.container.narrow',
      m('.articles-toggle', tabs),
      viewArticles(filterOf(route), dispatch, context),
    ),
  )
}
