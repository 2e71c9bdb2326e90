// What the server needs to know of the browser's build, by the options that Vite built it with.
import type { ResolvedConfig, Rollup } from 'vite'
import type { Assets } from '../../src/node/site'
import { nameIn } from './lazy-imports'

type Config = Pick<ResolvedConfig, 'root' | 'base' | 'experimental'> & {
  readonly build: Pick<ResolvedConfig['build'], 'modulePreload'>
}

const HOST = { hostId: 'index.html', hostType: 'html' } as const

/** The scripts and style sheets of chunks and of what they import, each after those it needs. */
function filesOf(
  bundle: Rollup.OutputBundle,
  names: readonly string[],
  seen = new Set<string>(),
): string[] {
  return names.flatMap((name) => {
    const chunk = bundle[name]
    if (chunk?.type !== 'chunk' || seen.has(name)) return []
    seen.add(name)
    const css = chunk.viteMetadata?.importedCss ?? []
    return [...filesOf(bundle, chunk.imports, seen), name, ...css]
  })
}

/** Whether the bundler put a hash in the name. The name cannot tell: `user-settings.js` looks hashed. */
function isHashed(
  file: Rollup.OutputAsset | Rollup.OutputChunk,
  { assetFileNames }: Rollup.NormalizedOutputOptions,
): boolean {
  // The preliminary name has a placeholder where the hash goes.
  if (file.type === 'chunk') return file.preliminaryFileName !== file.fileName
  // A plugin chose the whole name.
  if (!file.names.length) return false
  const asset = file as Rollup.PreRenderedAsset
  const pattern = typeof assetFileNames === 'function' ? assetFileNames(asset) : assetFileNames
  return /\[hash(:\d+)?]/.test(pattern)
}

/** The files of a chunk that get a link. Style sheets always do, and scripts by `build.modulePreload`. */
function linked(chunk: string, files: string[], { build: { modulePreload } }: Config): string[] {
  const styles = files.filter((name) => name.endsWith('.css'))
  if (!modulePreload) return styles
  const scripts = files.filter((name) => !styles.includes(name))
  return [...(modulePreload.resolveDependencies?.(chunk, scripts, HOST) ?? scripts), ...styles]
}

export function assetsOf(
  bundle: Rollup.OutputBundle,
  output: Rollup.NormalizedOutputOptions,
  config: Config,
): Assets {
  const { root, base, experimental } = config
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk')
  const entries = chunks.filter(({ isEntry }) => isEntry).map(({ fileName }) => fileName)
  const inTemplate = new Set(filesOf(bundle, entries))
  const imported = new Set(chunks.flatMap(({ dynamicImports }) => dynamicImports))
  const lazy = chunks
    .filter(({ fileName }) => imported.has(fileName))
    .flatMap(({ fileName, facadeModuleId, moduleIds }) => {
      const own = filesOf(bundle, [fileName]).filter((name) => !inTemplate.has(name))
      const files = linked(fileName, own, config)
      const ids = facadeModuleId ? [facadeModuleId] : moduleIds
      return ids.map((id) => [nameIn(root, id), files] as const)
    })
  const urls = [...new Set(lazy.flatMap(([, files]) => files))].flatMap((name) => {
    const url = experimental.renderBuiltUrl?.(name, { ...HOST, type: 'asset', ssr: false })
    return url && typeof url === 'string' ? [[name, url] as const] : []
  })
  return {
    base,
    hashed: Object.keys(bundle).filter((name) => isHashed(bundle[name], output)),
    lazy: Object.fromEntries(lazy),
    urls: Object.fromEntries(urls),
  }
}
