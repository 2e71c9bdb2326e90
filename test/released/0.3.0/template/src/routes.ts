import { createRouter } from 'ulmus/router'

export const router = createRouter({
  routes: {
    list: '/',
    plant: '/plant',
  },
})
