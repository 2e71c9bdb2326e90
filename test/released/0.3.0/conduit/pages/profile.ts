import { type Children, compose, m } from 'ulmus'
import type { Filter } from '../api'
import type { Context } from '../context'
import { articles, profile } from '../data'
import type { Profile as Person } from '../model'
import { followButton, type ListAction, pageOf, reactInList, viewArticles } from '../parts/articles'
import { avatar, icon, link, tab } from '../parts/links'
import { viewLoaded } from '../parts/loaded'
import type { Route } from '../routes'

const filterOf = (route: Route<'profile' | 'favorites'>): Filter => ({
  page: pageOf(route),
  [route.name === 'profile' ? 'author' : 'favorited']: route.params.username,
})

export const Profile = compose({
  uses: {} as Context,
  reads: (route: Route<'profile' | 'favorites'>) => ({
    person: profile.of(route.params.username),
    list: articles.of(filterOf(route)),
  }),
  update: (route, action: ListAction, { context }) => [route, reactInList(route, action, context)],
  title: ({ params }) => `${params.username} · Conduit`,
  view(route, dispatch, { reads, context }) {
    const { name, params } = route
    const settings = [icon('gear-a'), 'Edit Profile Settings']
    const viewInfo = (person: Person): Children =>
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
    const list = viewArticles(reads.list, filterOf(route), dispatch)
    return m(
      '.profile-page',
      viewLoaded(reads.person, 'this profile', dispatch, viewInfo, true),
      m('.container.narrow', m('.articles-toggle', tabs), list),
    )
  },
})
