// Makes the pages of docs/reference/ from the doc comments of the exports.
// `npx vitest run test/api -u` writes them.
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import ts from 'typescript'
import { entries } from './entries.js'

/** A type that is longer than this says less than its members do, and is left to the editor. */
const LONGEST_TYPE = 240
const INTRO = 'This page is generated from the doc comments, which your editor also shows.'
const TYPE_FORMAT =
  ts.TypeFormatFlags.NoTruncation |
  ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope |
  ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType

const pageOf = (entry) => `${entry.replace('ulmus/', '').replace('/', '-')}.md`
const isOurs = (node) => !node.getSourceFile().fileName.includes('node_modules')
const oneLine = (text) => text.replace(/\s+/g, ' ')
// Not `ts`, since the docs' test compiles those blocks, and these are fragments.
const fenced = (text) => `\`\`\`text\n${text}\n\`\`\``
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``)

function describeEntries(program) {
  const checker = program.getTypeChecker()
  // A name that is both a type and a value has two comments, which become two paragraphs.
  const commentOf = (symbol) =>
    symbol
      .getDocumentationComment(checker)
      .map(({ kind, text }) => (kind === 'lineBreak' ? '\n\n' : text))
      .join('')
  const target = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol

  const deprecationOf = (symbol) => {
    const tag = symbol.getJsDocTags(checker).find(({ name }) => name === 'deprecated')
    return tag && `Deprecated. ${oneLine(ts.displayPartsToString(tag.text))}`
  }

  const examplesOf = (symbol) =>
    symbol
      .getJsDocTags(checker)
      .filter(({ name }) => name === 'example')
      .map(({ text }) => fenced(ts.displayPartsToString(text)))

  /** Each way to call a value, with its types if they are short, and else its parameters' names. */
  function callsOf(name, type) {
    const calls = type.getCallSignatures().map((signature) => {
      const typed = checker.signatureToString(signature, undefined, TYPE_FORMAT)
      // A `this` parameter only carries a message for the compiler.
      if (typed.length <= LONGEST_TYPE && !signature.thisParameter) return name + typed
      const names = signature.parameters.map((parameter) =>
        parameter.name.replace(/^__\d+/, 'options'),
      )
      return `${name}(${names.join(', ')})`
    })
    return [...new Set(calls)]
  }

  function membersOf(type, onlyCommented = false) {
    const members = type
      .getProperties()
      .filter(({ name, declarations }) => !name.startsWith('__') && declarations?.some(isOurs))
    // A long list, such as every HTML attribute, is worth reading only where it has comments.
    const showsAll = !onlyCommented && members.length <= 20
    return members.filter((member) => showsAll || commentOf(member)).map(describeMember)
  }

  function describeMember(member) {
    const isOptional = member.flags & ts.SymbolFlags.Optional
    const type = checker.getTypeOfSymbol(member)
    const printed = checker.typeToString(type, undefined, TYPE_FORMAT)
    const shown = isOptional ? printed.replace(/ \| undefined$/, '') : printed
    const name = member.name + (isOptional ? '?' : '')
    const head = code(shown.length <= LONGEST_TYPE ? `${name}: ${shown}` : name)
    const text = [oneLine(commentOf(member)), deprecationOf(member)].filter(Boolean).join(' ')
    return [`- ${head}`, text].filter(Boolean).join(' — ')
  }

  /** The commented fields of a function's options, whose type often has no export of its own. */
  function optionsOf(type) {
    const options = type
      .getCallSignatures()
      .flatMap(({ parameters }) => parameters)
      .filter(({ name }) => /^(options|config|__\d+)$/.test(name))
      .flatMap((one) => membersOf(checker.getTypeOfSymbol(one).getNonNullableType(), true))
    return options.length > 0 && `Options:\n\n${[...new Set(options)].join('\n')}`
  }

  function describeValue(symbol, name) {
    const type = checker.getTypeOfSymbol(symbol)
    const calls = callsOf(name, type)
    return [
      calls.length > 0 && fenced(calls.join('\n')),
      commentOf(symbol),
      deprecationOf(symbol),
      ...examplesOf(symbol),
      optionsOf(type),
      membersOf(type).join('\n'),
    ]
  }

  function describeType(symbol) {
    if (commentOf(symbol).includes('not part of the API')) return [commentOf(symbol)]
    const alias = symbol.declarations.find(ts.isTypeAliasDeclaration)
    const text =
      alias &&
      ts
        .createPrinter({ removeComments: true })
        .printNode(ts.EmitHint.Unspecified, alias, alias.getSourceFile())
        .replace(/^export |;$/g, '')
    const isShown = text && oneLine(text).length <= 2 * LONGEST_TYPE
    return [
      commentOf(symbol),
      isShown && fenced(text),
      membersOf(checker.getDeclaredTypeOfSymbol(symbol), isShown).join('\n'),
    ]
  }

  return entries.map(({ name, file }) => {
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .sort((a, b) => a.name.localeCompare(b.name, 'en'))
    const isValue = (symbol) => Boolean(target(symbol).flags & ts.SymbolFlags.Value)
    const section = (title, symbols, describe) =>
      symbols.length === 0
        ? []
        : [
            `## ${title}`,
            ...symbols.flatMap((one) => [`### ${one.name}`, ...describe(target(one), one.name)]),
          ]
    // The exports below a comment `// ## Title` in the entry's file go under that title, after the rest.
    const apart = /^\/\/ ## (.*)\n\/\/ (.*)/m.exec(program.getSourceFile(file).text)
    const isApart = (symbol) => apart && symbol.declarations[0].getStart() > apart.index
    const usual = exported.filter((symbol) => !isApart(symbol))
    const values = usual.filter(isValue)
    const types = usual.filter((symbol) => !isValue(symbol))
    const describeAny = (symbol, name) =>
      (isValue(symbol) ? describeValue : describeType)(symbol, name)
    const paragraphs = [
      `# ${name}`,
      `${INTRO} [The index](README.md) lists the other entries.`,
      ...section('Functions and values', values, describeValue),
      ...section('Types', types, describeType),
      ...(apart
        ? section(`${apart[1]}\n\n${apart[2]}`, exported.filter(isApart), describeAny)
        : []),
    ]
    return { name, values, text: paragraphs.filter(Boolean).join('\n\n') }
  })
}

/** The text of each page of the reference, by its file's name. `program` holds every entry. */
export async function referenceOf(program, folder) {
  const described = describeEntries(program)
  const index = described.map(
    ({ name, values }) =>
      `- [${name}](${pageOf(name)}): ${values.map((value) => code(value.name)).join(', ')}`,
  )
  const pages = [
    [
      'README.md',
      `# Reference\n\nEach entry of the package has a page, which lists its functions and its types.\n\n${index.join('\n')}`,
    ],
    ...described.map(({ name, text }) => [pageOf(name), text]),
  ]
  const style = { ...(await resolveConfig(join(folder, 'README.md'))), parser: 'markdown' }
  return Promise.all(pages.map(async ([name, text]) => [name, await format(text, style)]))
}
