import { transformSync as babel } from '@babel/core'
import { transformSync as esbuild } from 'esbuild'
import ts from 'typescript'
import * as ulmus from 'ulmus'
import * as devRuntime from 'ulmus/jsx-dev-runtime'
import * as runtime from 'ulmus/jsx-runtime'
import { renderToString } from 'ulmus/server'
import { transformWithOxc } from 'vite'
import { describe, expect, test } from 'vitest'

// A key after a spread is the one case in which a compiler imports from the package's root.
const SOURCE = `
  import { m } from 'ulmus'
  const attrs = { name: 'a', key: 'early' }
  const Box = ({ children, ...rest }) => <p title={Object.keys(rest).join()}>{children}</p>
  export const pragma = m
  export const views = [
    <input {...attrs} key="late" />,
    <b {...attrs} key={0}>one</b>,
    <Box {...attrs} key="box">one<i>two</i></Box>,
    <b {...{ children: 'spread' }} key="given">given</b>,
  ]
  export const spread = <b {...{ children: 'spread' }} key="k" />`

const COMPILERS: Record<string, (development: boolean) => Promise<string> | string> = {
  TypeScript: (development) =>
    ts.transpile(SOURCE, {
      jsx: development ? ts.JsxEmit.ReactJSXDev : ts.JsxEmit.ReactJSX,
      jsxImportSource: 'ulmus',
      module: ts.ModuleKind.ESNext,
      target: ts.ScriptTarget.ESNext,
    }),
  esbuild: (jsxDev) =>
    esbuild(SOURCE, { loader: 'jsx', jsx: 'automatic', jsxImportSource: 'ulmus', jsxDev }).code,
  Babel: (development) => {
    const plugin = `@babel/plugin-transform-react-jsx${development ? '/lib/development' : ''}`
    const plugins = [[plugin, { runtime: 'automatic', importSource: 'ulmus' }]]
    return babel(SOURCE, { plugins, filename: 'a.jsx', configFile: false }).code
  },
  oxc: async (development) =>
    (
      await transformWithOxc(SOURCE, 'a.jsx', {
        jsx: { runtime: 'automatic', importSource: 'ulmus', development },
      })
    ).code,
}

function run(code: string) {
  const modules = { ulmus, 'ulmus/jsx-runtime': runtime, 'ulmus/jsx-dev-runtime': devRuntime }
  const module = { exports: {} as any }
  new Function('module', 'require', esbuild(code, { format: 'cjs' }).code)(
    module,
    (id) => modules[id],
  )
  return module.exports
}

function check({ views }) {
  expect(views.map(({ key }) => key)).toEqual(['late', 0, 'box', 'given'])
  expect(renderToString(views.slice(0, 2))).toBe('<input name="a"><b name="a">one</b>')
  expect(renderToString(views[2])).toMatch(/^<p title="name(,key)?">one<i>two<\/i><\/p>$/)
}

describe.each(Object.entries(COMPILERS))('%s', (_, compile) => {
  test.each([false, true])('a key may follow a spread, in development: %s', async (development) => {
    const compiled = run(await compile(development))
    check(compiled)
    expect(renderToString([compiled.views[3], compiled.spread])).toBe('<b>given</b><b>spread</b>')
  })
})

test('a key may follow a spread with m as the pragma', () =>
  check(run(esbuild(SOURCE, { loader: 'jsx', jsxFactory: 'm', tsconfigRaw: {} }).code)))
