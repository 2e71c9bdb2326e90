// Programs whose compiled views throw, for `ulmus replay`.
import { svelteScreen } from 'ulmus/testing/svelte'
import { vueScreen } from 'ulmus/testing/vue'
import SvelteStars from './Stars.svelte'
import VueStars from './Stars.vue'

const stars = {
  init: () => [{ count: 1 }, []],
  update: ({ count }, by) => [{ count: count + by }, []],
}

export const vue = { ...stars, view: VueStars, screen: vueScreen() }
export const svelte = { ...stars, view: SvelteStars, screen: svelteScreen() }
