import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

const root = fileURLToPath(new URL('..', import.meta.url))

/**
 * Writes the declarations of some source files, and of what they import, to a folder that lasts as
 * long as this process. Returns the function that gives a source file's declaration file.
 */
export function emitDeclarations(files) {
  const outDir = mkdtempSync(join(tmpdir(), 'ulmus-declarations-'))
  process.on('exit', () => rmSync(outDir, { recursive: true, force: true }))

  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
  const program = ts.createProgram(files, {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options,
    configFilePath: join(root, 'tsconfig.json'),
    pathsBasePath: root,
    noEmit: false,
    // `npm run typecheck` checks the source. Here only what the declarations need is worked out.
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: root,
    outDir,
  })
  const { diagnostics } = program.emit()
  if (diagnostics.length)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})))

  return (file) => join(outDir, relative(root, file).replace(/\.tsx?$/, '.d.ts'))
}
