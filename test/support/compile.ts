import { dirname, resolve } from 'node:path'
import ts from 'typescript'
import { projectRoot } from './root'

export { projectRoot }

export function compilerOptions() {
  const { config } = ts.readConfigFile(resolve(projectRoot, 'tsconfig.json'), ts.sys.readFile)
  return ts.parseJsonConfigFileContent(config, ts.sys, projectRoot).options
}

/**
 * Type-checks the given texts, keyed by their path in the project, with the project's options.
 * Returns one line for each error in them.
 */
export function typeErrors(files: Record<string, string>, extraOptions: ts.CompilerOptions = {}) {
  const options = {
    ...compilerOptions(),
    moduleDetection: ts.ModuleDetectionKind.Force,
    verbatimModuleSyntax: false,
    ...extraOptions,
  }
  const texts = new Map(
    Object.entries(files).map(([name, text]) => [resolve(projectRoot, name), text]),
  )
  const folders = new Set([...texts.keys()].map(dirname))
  const host = ts.createCompilerHost(options)
  host.readFile = (name) => texts.get(resolve(name)) ?? ts.sys.readFile(name)
  host.fileExists = (name) => texts.has(resolve(name)) || ts.sys.fileExists(name)
  host.directoryExists = (name) => folders.has(resolve(name)) || ts.sys.directoryExists(name)
  const program = ts.createProgram([...texts.keys()], options, host)

  return Object.keys(files).flatMap((name) => {
    const source = program.getSourceFile(resolve(projectRoot, name))!
    return [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ].map(
      ({ start, messageText }) =>
        `${name}:${source.getLineAndCharacterOfPosition(start ?? 0).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    )
  })
}
