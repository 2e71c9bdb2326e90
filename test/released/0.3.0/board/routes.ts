import { createRouter, type RouteOf } from 'ulmus/router'

/** Alone the app is served at the root, and among the other examples in a folder. */
export const base = /^\/board(\/|$)/.test(globalThis.location?.pathname) ? '/board' : ''

export const router = createRouter({
  base,
  routes: {
    home: '/',
    login: { path: '/login', query: { next: '/' } },
    workspace: {
      path: '/boards',
      routes: {
        board: {
          path: '/:board',
          query: { q: '', mine: false },
          routes: { card: { path: '/cards/:id', dialog: true } },
        },
      },
    },
    shared: '/public/:board',
  },
})

export type Route<Name extends RouteOf<typeof router>['name']> = RouteOf<typeof router, Name>
