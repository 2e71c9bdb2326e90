import { createRouter } from 'ulmus/router'

export const router = createRouter({
  base: '/server',
  routes: { home: { path: '/', query: { name: 'world' } }, tree: '/trees/:name' },
})
