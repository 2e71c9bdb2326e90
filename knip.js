import { relative } from 'node:path'
import { entries } from './scripts/entries.js'

export default {
  entry: [
    // Knip finds src/index.ts by itself.
    ...entries.slice(1).map(({ file }) => relative(import.meta.dirname, file)),
    'examples/**/{main,client,respond,sw}.ts',
    'examples/{vite.config,*/serve,server/build}.js',
    'examples/{board,conduit}/server/index.ts',
    'examples/conduit/server/site.ts',
    'examples/helpdesk/test/replayed.ts',
    'examples/adapters/preact-adapter.ts',
    'test/browser/served/src/*',
    'test/package/screens/*.js',
    'test/engines/{form,pages}/*',
    'test/released/*/**/*.{ts,tsx}',
    'bench/**/*.{js,jsx}',
    '!bench/first-visit/sveltekit/**',
    'test/types/*.types.{ts,tsx}',
    'test/support/{word,notes}-app.ts',
    'test/support/engines/probe.ts',
  ],
  project: [
    '{src,effects,adapters,devtools,examples,scripts,test,bench}/**/*.{ts,tsx,js,jsx,vue,svelte}',
    'cli/{.,replay,mcp}/*.ts',
    // SvelteKit finds these by their names, in a copy that has the template's files too.
    '!bench/first-visit/sveltekit/**',
  ],
  // These files are copied beside what they import before they run.
  ignoreUnresolved: ['./shop'],
  ignoreExportsUsedInFile: { interface: true, type: true },
  // createData is given these modules whole, and finds their records among the exports.
  ignoreIssues: { 'examples/{conduit,helpdesk}/data.ts': ['exports'] },
  // Named only in commands, style sheets, file paths, recipes and the text of bundled scripts.
  ignoreDependencies: [
    '@arethetypeswrong/cli',
    '@babel/plugin-transform-react-jsx',
    '@formatjs/intl',
    '@mdn/browser-compat-data',
    '@redux-devtools/app-core',
    '@sveltejs/adapter-node',
    '@sveltejs/kit',
    '@tanstack/db',
    'electron-devtools-vendor',
    'fast-check-3',
    'fast-check-5',
    'mithril-materialized',
    'publint',
    'react-18',
    'react-dom-18',
    'todomvc-app-css',
  ],
}
