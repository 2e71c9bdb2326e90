// Runs in the page: 2,000 components, each of which selects one item.
import { COUNT, first, reduce } from './model.js'

let state = first
let turn = 0

/** The app sets `window.dispatch`. */
function step(action) {
  state = reduce(state, action)
  return { click: () => window.dispatch(action) }
}

const show = (isShown) => () => step({ type: 'shown', isShown })

export function check() {
  const rows = state.isShown ? state.items.map(({ likes }) => `<li>${likes}</li>`) : []
  return document.getElementById('app').innerHTML === `<ul>${rows.join('')}</ul>`
}

export const operations = {
  'change one item': {
    prepare: show(true),
    step: () => step({ type: 'liked', id: (++turn * 37) % COUNT }),
  },
  'change none': { prepare: show(true), step: () => step({ type: 'ticked' }) },
  'mount all': { prepare: show(false), step: show(true) },
  'remove all': { prepare: show(true), step: show(false) },
}
