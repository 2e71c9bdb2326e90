// npm run bench -- [suite…] [--rounds 20] [--apps dom,ulmus-each] [--no-layout] [--gc minor] [--chart file.svg]
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'

const SUITES = {
  'first-visit': './first-visit/run.js',
  runtime: './runtime.js',
  freezing: './freezing.js',
  table: './table/run.js',
  'table-minor': './table/minor.js',
  app: './app/run.js',
  report: './report.js',
  selectors: './selectors/run.js',
  dashboard: './dashboard/run.js',
  lists: './lists.js',
  windowed: './windowed.js',
  server: './server.js',
  explore: './explore.js',
  bugs: './bugs.js',
  alarms: './alarms.js',
  children: './children.js',
  data: './data.js',
  cache: './cache.js',
  records: './records.js',
  offline: './offline.js',
  board: './board.js',
  memory: './memory.js',
  types: './types.js',
  sizes: './sizes.js',
  conduit: './conduit.js',
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '20' },
    apps: { type: 'string' },
    gc: { type: 'string', default: 'major' },
    chart: { type: 'string' },
    'no-layout': { type: 'boolean' },
  },
})

const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name))
if (unknown)
  throw new Error(`There is no suite "${unknown}". Choose from ${Object.keys(SUITES).join(', ')}.`)
const rounds = Number(values.rounds)
if (!(Number.isInteger(rounds) && rounds > 0))
  throw new Error(`--rounds takes a whole number above 0, and got "${values.rounds}".`)
if (!['major', 'minor'].includes(values.gc))
  throw new Error(`--gc takes major or minor, and got "${values.gc}".`)

console.log(`${cpus().length} × ${cpus()[0].model}; medians of ${rounds} rounds`)
for (const name of positionals.length ? positionals : Object.keys(SUITES)) {
  const { run } = await import(SUITES[name])
  await run({
    rounds,
    apps: values.apps?.split(','),
    layout: !values['no-layout'],
    collection: values.gc,
    chartPath: values.chart,
  })
}
