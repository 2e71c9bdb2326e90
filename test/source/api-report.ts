import { relative, resolve } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { entries } from '../../scripts/entries.js'
import { projectRoot } from '../support/root'
import { program } from './program'

const checker = program.getTypeChecker()
const target = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
const exportsOf = (file) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
const isOurs = (node) => !node.getSourceFile().fileName.includes('node_modules')

const emitted = new Map<ts.SourceFile, ts.SourceFile>()
function declarationsOf(source) {
  if (!emitted.has(source))
    program.emit(
      source,
      (name, text) =>
        emitted.set(source, ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true)),
      undefined,
      true,
    )
  return emitted.get(source)!
}

/** The declarations of a name in a file, and of every name of ours that they mention. */
function collect(symbol, found: Map<string, string>) {
  // A namespace import names a whole file, by a path that differs between machines.
  if (symbol.declarations?.some((node) => ts.isSourceFile(node) && isOurs(node)))
    return checker.getExportsOfModule(symbol).forEach((one) => collect(target(one), found))
  const source = symbol.declarations?.find(isOurs)?.getSourceFile()
  const id =
    source &&
    `${relative(resolve(projectRoot), source.fileName).replaceAll('\\', '/')} ${symbol.name}`
  if (!id || found.has(id)) return
  const named = (node) => (node.declarationList?.declarations[0] ?? node).name?.text
  const own = symbol.declarations.map((node) => node.name?.text ?? node.expression?.text)
  const statements = declarationsOf(source).statements.filter((node) => own.includes(named(node)))
  found.set(
    id,
    statements
      .map((node) =>
        node
          .getText()
          .replace(/^(export |declare |default )+/, '')
          .replace(/import\("[^"]+"\)\./g, ''),
      )
      .join('\n'),
  )

  const visit = (node) => {
    if (ts.isImportTypeNode(node) && node.qualifier) {
      const file = ts.resolveModuleName(
        (node.argument as any).literal.text,
        source.fileName,
        program.getCompilerOptions(),
        ts.sys,
      ).resolvedModule!
      const used = exportsOf(file.resolvedFileName).find(
        ({ name }) => name === node.qualifier!.getText(),
      )
      if (used) collect(target(used), found)
    } else if (ts.isIdentifier(node) && node.parent.name !== node) {
      const used = checker.resolveName(node.text, source, ts.SymbolFlags.All, true)
      if (used) collect(target(checker.getExportSymbolOfSymbol(used)), found)
    }
    ts.forEachChild(node, visit)
  }
  statements.forEach(visit)
}

function report() {
  const found = new Map<string, string>()
  const lists = entries.map(({ name, file }) => {
    for (const symbol of exportsOf(file)) collect(target(symbol), found)
    const names = exportsOf(file).map(
      (symbol) => `  ${target(symbol).flags & ts.SymbolFlags.Value ? '' : 'type '}${symbol.name}`,
    )
    return [name, ...names].join('\n')
  })
  const declarations = [...found.keys()].sort().map((id) => `// ${id}\n${found.get(id)}`)
  return { text: `${[...lists, ...declarations].join('\n\n')}\n`, declarations }
}

const { text, declarations } = report()

test('the public API is that of the report', async () => {
  await expect(text).toMatchFileSnapshot('api-report.txt')
})

test('no public type has `any`', () => {
  // `Mistaken` is the result of a call that does not compile, so no working program has it.
  const usable = declarations.filter((text) => !/^type Mistaken =/m.test(text))
  expect(usable.filter((text) => /\bany\b/.test(text))).toEqual([])
})

test('every export has a doc comment', () => {
  const bare = entries.flatMap(({ name, file }) =>
    exportsOf(file)
      .filter((symbol) => !target(symbol).getDocumentationComment(checker).length)
      .map((symbol) => `${name} ${symbol.name}`),
  )
  expect(bare).toEqual([])
})
