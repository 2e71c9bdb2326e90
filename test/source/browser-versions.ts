import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { transformSync } from 'esbuild'
import { expect, test } from 'vitest'
import { entries } from '../../scripts/entries.js'
import { createProgram, projectRoot } from '../support/compile'
import { platformFeatures, type Use, versionNumber } from '../support/platform-features'
import { program } from './program'

const [, chrome, firefox, safari] =
  /Chrome ([\d.]+), Firefox ([\d.]+) and Safari (\d+(?:\.\d+)?)/.exec(
    readFileSync(resolve(projectRoot, 'README.md'), 'utf8'),
  )!
const OLDEST = Object.entries({ chrome, firefox, safari, safari_ios: safari })

/** What the code works without, and how. A call written `a.b?.()` needs no line here. */
const OPTIONAL = {
  'Document.createElement({ is })': 'Safari ignores it, and only a view that gives `is` passes it.',
  'Headers.getSetCookie': 'Only `respond` calls it, on a server.',
  'Request.body': 'Only `respond` reads it, on a server.',
  'HTMLElement.popover': 'It reads as undefined, and no popover can then be open.',
  'PerformanceResourceTiming.responseStatus': 'Without it, that early load is not replayed.',
  'Document.startViewTransition': 'It is checked for, and the page changes with no transition.',
  'Navigator.userActivation': 'Without it, a retry reloads only while a page is shown.',
  'UserActivation.isActive': 'Only userActivation gives one.',
  'ViewTransition.ready': 'Only startViewTransition gives one.',
}

/** The files that a browser may load. The entries for tests, Node's server and Vite run in Node. */
function browserSources() {
  const checker = program.getTypeChecker()
  const found = new Set(
    entries
      .filter(({ file }) => !/[\\/](node|vite)[\\/]index\.ts$|[\\/]src[\\/]testing[\\/]/.test(file))
      .map(({ file }) => program.getSourceFile(file)!),
  )
  for (const source of found)
    for (const specifier of (source as any).imports) {
      const imported = checker.getSymbolAtLocation(specifier)?.valueDeclaration?.getSourceFile()
      if (imported && !imported.isDeclarationFile) found.add(imported)
    }
  return [...found]
}

const sources = browserSources()
let needed: Use[] | undefined
const neededFeatures = () =>
  (needed ??= platformFeatures(program, sources).filter(({ feature }) => !(feature in OPTIONAL)))

const tooNew = (uses: Use[], browser: string, version: string) =>
  uses.filter(({ since }) => since(browser) > versionNumber(version))
// esbuild counts \p{…} as missing until a browser has the latest Unicode. All have had it since 2020.
const supported = { 'regexp-unicode-property-escapes': true }
const compiled = new Map<string, string>()
function syntaxOf(code: string, target: string) {
  const key = `${target} ${code}`
  const options = { loader: 'ts', target, supported, minifyWhitespace: true } as const
  if (!compiled.has(key)) compiled.set(key, transformSync(code, options).code)
  return compiled.get(key)
}
const canRead = (browser: string, version: string, code: string) =>
  syntaxOf(code, browser.replace('safari_', '') + version) === syntaxOf(code, 'esnext')

const lacking = (browser: string, version: string) => [
  ...tooNew(neededFeatures(), browser, version).map(({ feature, file }) => `${feature} in ${file}`),
  ...sources
    .filter(({ text }) => !canRead(browser, version, text))
    .map(({ fileName }) => `syntax in ${fileName}`),
]

test.each(OLDEST)(
  '%s %s has all that the source uses, and the version before does not',
  (browser, version) => {
    expect(
      lacking(browser, version),
      'Do without it, add it to OPTIONAL if the code checks for it, or raise the version in the README',
    ).toEqual([])
    const before = version.replace(/\d+$/, (last) => String(Number(last) - 1))
    expect(lacking(browser, before), 'Lower the version in the README').not.toEqual([])
  },
)

test('newer syntax is noticed, in a regular expression too', () => {
  expect(canRead('safari', '16.3', 'export class A { static { this.a = 1 } }')).toBe(false)
  expect(canRead('safari', '16.4', 'export const letter = /[a--b]/v')).toBe(false)
})

test('a newer global, method, static method or option is noticed', () => {
  const file = resolve(projectRoot, 'src/newer.ts')
  const text = `export const all = [
    document.body.showPopover(), document.body.hidePopover?.(), URL.canParse(''), requestIdleCallback, [1].at(0),
    document.body.attachShadow({ mode: 'open', clonable: true }),
  ]`
  const sample = createProgram([file], { types: [] }, new Map([[file, text]]))
  const uses = platformFeatures(sample, [sample.getSourceFile(file)!])
  expect(tooNew(uses, 'safari', '16').map(({ feature }) => feature)).toEqual([
    'HTMLElement.showPopover',
    'URL.canParse',
    'requestIdleCallback',
    'Element.attachShadow({ clonable })',
  ])
})
