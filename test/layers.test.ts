import { ESLint } from 'eslint'
import { expect, test } from 'vitest'
import { projectRoot } from './support/compile'

const eslint = new ESLint({ cwd: projectRoot })

test.each([
  ['src/view/new.ts', '../program/store', false],
  ['src/program/new.ts', 'fast-check', false],
  ['effects/new.ts', '../src/view/vnode', false],
  ['adapters/new.ts', '../src/index', false],
  ['adapters/new.ts', 'ulmus', false],
  ['src/router/new.ts', '../compat/index', false],
  ['examples/new/main.ts', '../../src/index', false],
  ['src/view/vnode/new.ts', '../dom/instance', false],
  ['src/view/dom/new.ts', '../patch/pass', false],
  ['src/view/patch/lists/new.ts', '../../schedule', false],
  ['src/view/checks/new.ts', '../patch/pass', false],
  ['src/view/dom/new.ts', 'jsdom', false],
  ['src/history/new.ts', '../view/render', false],
  ['src/router/new.ts', '../pages/index', false],
  ['src/pages/new.ts', '../view/vnode/hyperscript', false],
  ['src/data/new.ts', '../../adapters/bundled', false],
  ['src/form/new.ts', '../view/render', false],
  ['src/server/new.ts', '../testing/program/index', false],
  ['src/testing/program/new.ts', '../../../devtools/redux/debugger', false],
  ['devtools/panel/new.ts', '../redux/debugger', false],
  ['devtools/new.ts', './vite/index', false],
  ['src/compat/new.ts', '../../devtools/index', false],
  ['cli/new.ts', '../src/index', false],
  ['cli/new.ts', './template/src/app', false],
  ['cli/template/src/new.ts', '../../../src/index', false],
  ['cli/template/src/new.ts', './app', true],
  ['src/server/new.ts', '../../cli/create', false],
  // Circles: each of these imports the file already.
  ['src/program/freeze.ts', './store', false],
  ['src/view/patch/placement.ts', './patch', false],
  ['src/view/patch/element.ts', './patch', true],
  ['src/view/patch/new.ts', '../dom/instance', true],
  ['src/pages/new.ts', '../router/index', true],
  ['src/data/new.ts', '../../effects/http/index', true],
  ['src/offline/new.ts', '../data/extension', true],
  ['src/offline/new.ts', '../data/state/cache', false],
  ['src/server/new.ts', '../data/index', true],
  ['src/testing/explore/new.ts', '../query/query', true],
  ['devtools/index.ts', './vite/index', true],
  ['effects/new.ts', '../src/url/query', true],
  ['src/compat/new.ts', '../router/index', true],
  ['examples/new/main.ts', 'ulmus/http', true],
])('%s may import %s: %s', async (filePath, specifier, allowed) => {
  const [{ messages }] = await eslint.lintText(`export * from '${specifier}'\n`, { filePath })
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['ulmus/layers'])
})

test.each([
  ['src/testing/program/state.ts', './tab', false],
  // Only a type of this file is imported back.
  ['src/testing/explore/moves/candidate.ts', './on-page', false],
  ['src/program/freeze.ts', './store', true],
])('%s may close a circle with the types of %s: %s', async (filePath, specifier, allowed) => {
  const [{ messages }] = await eslint.lintText(`export type * from '${specifier}'\n`, { filePath })
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['ulmus/layers'])
})
