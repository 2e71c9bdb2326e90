import { createRouter, type RouteOf } from 'ulmus/router'

export const router = createRouter({
  base: '/contacts',
  routes: {
    list: { path: '/', query: { q: '', page: 1 } },
    signIn: '/sign-in',
    detail: '/:id',
    edit: '/:id/edit',
  },
})

export type Route<Name extends RouteOf<typeof router>['name']> = RouteOf<typeof router, Name>
