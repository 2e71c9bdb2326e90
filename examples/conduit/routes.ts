import { createRouter, type RouteOf } from 'ulmus/router'

/** Alone the app is served at the root, and among the other examples in a folder. */
export const base = globalThis.location?.pathname.startsWith('/conduit') ? '/conduit' : ''

export const router = createRouter({
  base,
  routes: {
    home: { path: '/', query: { feed: '', page: 1 } },
    tag: { path: '/tag/:tag', query: { page: 1 } },
    login: '/login',
    register: '/register',
    create: '/editor',
    edit: '/editor/:slug',
    settings: '/settings',
    profile: { path: '/profile/:username', query: { page: 1 } },
    favorites: { path: '/profile/:username/favorites', query: { page: 1 } },
    article: '/article/:slug',
  },
})

export type Route<Name extends RouteOf<typeof router>['name']> = RouteOf<typeof router, Name>
export type Target = Parameters<typeof router.push>[0]

export const profileOf = (username: string): Target => ({ name: 'profile', params: { username } })
export const articleAt = (slug: string): Target => ({ name: 'article', params: { slug } })
