import { dirname, resolve } from 'node:path'
import ts from 'typescript'
import { projectRoot } from './root'

export { projectRoot }

function compilerOptions() {
  const { config } = ts.readConfigFile(resolve(projectRoot, 'tsconfig.json'), ts.sys.readFile)
  return ts.parseJsonConfigFileContent(config, ts.sys, projectRoot).options
}

// Most of a compiler's start is reading the source and the libraries. A worker does that once.
const parsed: Map<string, ts.SourceFile | undefined> = ((globalThis as any).parsedFiles ??=
  new Map())

/** A program with the project's options. `texts` stand in for files, by their full path. */
export function createProgram(
  roots: string[],
  extraOptions: ts.CompilerOptions = {},
  texts = new Map<string, string>(),
) {
  const options = { ...compilerOptions(), ...extraOptions }
  const folders = new Set([...texts.keys()].map(dirname))
  const host = ts.createCompilerHost(options)
  const { getSourceFile } = host
  host.readFile = (name) => texts.get(resolve(name)) ?? ts.sys.readFile(name)
  host.fileExists = (name) => texts.has(resolve(name)) || ts.sys.fileExists(name)
  host.directoryExists = (name) => folders.has(resolve(name)) || ts.sys.directoryExists(name)
  host.getSourceFile = (name, ...rest) => {
    if (texts.has(resolve(name))) return getSourceFile(name, ...rest)
    if (!parsed.has(name)) parsed.set(name, getSourceFile(name, ...rest))
    return parsed.get(name)
  }
  return ts.createProgram(roots, options, host)
}

/**
 * Type-checks the given texts, keyed by their path in the project, with the project's options.
 * Returns one line for each error in them.
 */
export function typeErrors(files: Record<string, string>, extraOptions: ts.CompilerOptions = {}) {
  const options = {
    moduleDetection: ts.ModuleDetectionKind.Force,
    verbatimModuleSyntax: false,
    ...extraOptions,
  }
  const texts = new Map(
    Object.entries(files).map(([name, text]) => [resolve(projectRoot, name), text]),
  )
  const program = createProgram([...texts.keys()], options, texts)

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
