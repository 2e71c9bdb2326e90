// Runs in the page: a grid of 1,000 readings, all of which change on every tick.
import { next } from './model.js'

let grid = []

/** The app sets `window.draw`. */
const step = (type) => {
  grid = next(grid, type)
  return { click: () => window.draw(grid) }
}

export function check() {
  const cell = ({ text, level, width }) =>
    `<p class="${level}"><b>${text}</b><i style="width: ${width};"></i></p>`
  const html = grid.map((row) => `<section>${row.map(cell).join('')}</section>`).join('')
  return document.getElementById('app').innerHTML === `<div>${html}</div>`
}

export const operations = {
  'draw 1,000 cells': { prepare: () => step('hide'), step: () => step('tick') },
  'change every cell': { prepare: () => step('tick'), step: () => step('tick') },
}
