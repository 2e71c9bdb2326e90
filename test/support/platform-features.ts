import { createRequire } from 'node:module'
import { relative } from 'node:path'
import ts from 'typescript'
import { projectRoot } from './root'

const data = createRequire(import.meta.url)('@mdn/browser-compat-data')
const { builtins } = data.javascript

export interface Use {
  /** Such as `Array.with`, or `EventTarget.addEventListener({ signal })`. */
  feature: string
  file: string
  /** The first version of a browser that has it whole, or Infinity. */
  since: (browser: string) => number
}

/** 16.4 is 1604, so that versions compare as numbers. */
export function versionNumber(version: string) {
  const [major, minor = 0] = version.replace('≤', '').split('.').map(Number)
  return major * 100 + minor
}

function firstVersion(entry, browser: string) {
  // Partial support counts: MDN marks so any known bug, and the engines' tests cover what we use.
  const versions = [entry.__compat.support[browser]]
    .flat()
    .filter((it) => /\d/.test(it.version_added) && !it.flags && !it.prefix && !it.alternative_name)
    .filter(
      (it, _, all) =>
        !it.version_removed || all.some((next) => next.version_added === it.version_removed),
    )
    .map((it) => versionNumber(it.version_added))
  return Math.min(...versions)
}

/** Each global, member and option of the platform that the files use, with MDN's data on it. */
export function platformFeatures(program: ts.Program, files: readonly ts.SourceFile[]): Use[] {
  const checker = program.getTypeChecker()
  const isPlatform = (symbol?: ts.Symbol) =>
    symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()))

  /** The interfaces that a value has, nearest first. MDN lists a mixin's members under its users. */
  function interfacesOf(type: ts.Type): string[] {
    const apparent: any = checker.getApparentType(type)
    if (apparent.isUnionOrIntersection()) return apparent.types.flatMap(interfacesOf)
    const bases = (apparent.target ?? apparent).getBaseTypes() ?? []
    return [apparent.symbol?.name ?? '', ...bases.flatMap(interfacesOf)]
  }

  function member(owner: ts.Node, name: string) {
    const type = checker.getNonNullableType(checker.getTypeAtLocation(owner))
    const symbol = checker.getApparentType(type).getProperty(name)
    if (!isPlatform(symbol)) return
    const declaredIn = symbol!.declarations!.map((node: any) => node.parent.name?.text ?? '')
    // The last two are the usual bearers of a mixin such as ParentNode.
    for (const candidate of [
      owner.getText(),
      ...declaredIn,
      ...interfacesOf(type),
      'Element',
      'HTMLElement',
    ]) {
      const parent = candidate
        .replace(/^Readonly|Constructor$/g, '')
        .replace(/^\w+\d+Array$/, 'TypedArray')
      const members = data.api[parent] ?? builtins[parent] ?? builtins.Intl[parent]
      const entry = members?.[name] ?? members?.[`${name}_static`]
      if (entry?.__compat) return { feature: `${parent}.${name}`, entry }
    }
  }

  function featureAt(node: ts.Node): { feature: string; entry: any } | undefined {
    if (ts.isPropertyAccessExpression(node)) return member(node.expression, node.name.text)
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent))
      return member(node.parent, (node.propertyName ?? node.name).getText())
    if (ts.isIdentifier(node) && !ts.isPartOfTypeNode(node) && (node.parent as any).name !== node) {
      const entry = [data.api, data.api.Window, data.api.EventTarget, builtins]
        .map((all) => all[node.text])
        .find((it) => it?.__compat)
      if (entry && isPlatform(checker.getSymbolAtLocation(node)))
        return { feature: node.text, entry }
    }
    if (ts.isObjectLiteralElement(node) && node.name) {
      const call = node.parent.parent
      const callee =
        (ts.isCallExpression(call) || ts.isNewExpression(call)) && featureAt(call.expression)
      if (!callee) return
      const option = node.name.getText()
      // A constructor is listed under its class.
      const details = callee.entry[callee.feature] ?? callee.entry
      const entry = [details, details.options_parameter]
        .map((it) => it?.[`options_${option}_parameter`])
        .find(Boolean)
      if (entry) return { feature: `${callee.feature}({ ${option} })`, entry }
    }
  }

  const uses: Use[] = []
  for (const source of files) {
    const file = relative(projectRoot, source.fileName).replaceAll('\\', '/')
    const visit = (node: ts.Node) => {
      const found = featureAt(node)
      // `a.b?.()` asks first.
      const asksFirst =
        ts.isCallExpression(node.parent) &&
        node.parent.questionDotToken &&
        node.parent.expression === node
      if (found && !asksFirst)
        uses.push({
          feature: found.feature,
          file,
          since: (browser) => firstVersion(found.entry, browser),
        })
      ts.forEachChild(node, visit)
    }
    ts.forEachChild(source, visit)
  }
  return uses
}
