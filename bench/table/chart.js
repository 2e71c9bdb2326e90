import { meanRatio } from '../race.js'

const NAMES = {
  dom: 'hand-written DOM',
  'ulmus-each': 'Ulmus, each',
  'ulmus-memo': 'Ulmus, memo',
  compat: 'Ulmus, compat',
  ivi: 'ivi',
  inferno: 'Inferno',
  solid: 'Solid',
  mithril: 'Mithril',
  hyperapp: 'Hyperapp',
  preact: 'Preact',
  react: 'React',
}

const ROW = 24
const BAR = 230

/** An SVG with one group of bars for each result, all on one scale. */
export function chart(results) {
  const [first] = Object.values(results)
  const ratioOf = (result, app) => meanRatio(result, app, 'dom')
  const apps = Object.keys(first.times).sort((a, b) => ratioOf(first, a) - ratioOf(first, b))
  const longest = Math.max(
    ...Object.values(results).flatMap((result) => apps.map((app) => ratioOf(result, app))),
  )
  const y = (index) => 62 + index * ROW

  const labels = apps.map(
    (app, index) => `<text x="140" y="${y(index) + 13}" text-anchor="end">${NAMES[app]}</text>`,
  )
  const groups = Object.entries(results).flatMap(([title, result], column) => {
    const x = 150 + column * (BAR + 60)
    const bars = apps.map((app, index) => {
      const width = Math.round((ratioOf(result, app) / longest) * BAR)
      const fill = NAMES[app].startsWith('Ulmus') ? '#22663f' : '#b4bdb6'
      return `<rect x="${x}" y="${y(index)}" width="${width}" height="17" rx="3" fill="${fill}"/><text x="${x + width + 6}" y="${y(index) + 13}">${ratioOf(result, app).toFixed(2)}</text>`
    })
    return [`<text x="${x}" y="50" font-weight="600">${title}</text>`, ...bars]
  })

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 ${y(apps.length) + 10}" font-family="system-ui, sans-serif" font-size="13" fill="#1b231d">`,
    '<rect width="100%" height="100%" rx="8" fill="#fff"/>',
    '<text x="150" y="24" fill="#56625a">Nine table operations, as a mean ratio to hand-written code. Shorter is faster.</text>',
    ...labels,
    ...groups,
    '</svg>\n',
  ].join('\n')
}
