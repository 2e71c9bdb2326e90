import { resolve } from 'node:path'
import { build, type BuildOptions } from 'esbuild'
import { projectRoot } from './root'

/** Bundles a module's text for the browser, with `ulmus` resolved to the source. */
export async function bundle(
  contents: string,
  options: BuildOptions & { production?: boolean } = {},
) {
  const { production, ...rest } = options
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: projectRoot, loader: 'tsx' },
    tsconfig: resolve(projectRoot, 'tsconfig.json'),
    define: { 'process.env.NODE_ENV': production ? '"production"' : '"development"' },
    minify: production,
    bundle: true,
    // The package has no side effects, so a bare import of a fixture would give an empty script.
    logOverride: { 'ignored-bare-import': 'error' },
    format: 'esm',
    ...rest,
    write: false,
  })
  return outputFiles[0].text
}
