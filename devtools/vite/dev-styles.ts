// In development Vite adds CSS by script. The server writes it too, so that the first paint has it.
import type { DevEnvironment, EnvironmentModuleNode, TransformResult } from 'vite'
import { escapeHtml } from '../../src/server/escape'

const STYLE_SHEET = /\.(css|less|sass|scss|styl|stylus|pcss|postcss|sss)($|\?)/
const AS_VALUE = /[?&](raw|url|inline)\b/

/** The `style` elements for what the modules at these URLs import, less what they import lazily. */
export async function stylesOf(
  client: DevEnvironment,
  urls: readonly string[],
  lazyOf: ReadonlyMap<string, ReadonlySet<string>>,
): Promise<string[]> {
  const seen = new Set<EnvironmentModuleNode>()
  // The browser asks for the same module, and Vite shows the error then.
  const transform = (url: string): Promise<TransformResult | null> =>
    client.transformRequest(url).catch(() => null)

  async function visit(url: string): Promise<string[]> {
    await transform(url)
    const module = await client.moduleGraph.getModuleByUrl(url)
    if (!module?.id || seen.has(module) || AS_VALUE.test(url)) return []
    seen.add(module)
    if (STYLE_SHEET.test(url)) {
      const { code = '' } = (await transform(`${url}${url.includes('?') ? '&' : '?'}direct`)) ?? {}
      // Vite's client knows the element by this attribute, and updates it after an edit.
      return [
        `<style data-vite-dev-id="${escapeHtml(module.id)}">${code.replace(/<\/(?=style)/gi, '<\\/')}</style>`,
      ]
    }
    const lazy = lazyOf.get(module.id)
    // A pre-bundled package has no CSS of its own, and waiting for one would delay the first page.
    const imported = [...module.importedModules].filter(
      ({ id, url }) =>
        !lazy?.has(id!) && (STYLE_SHEET.test(url) || !id?.includes('/node_modules/')),
    )
    return visitAll(imported.map(({ url }) => url))
  }

  async function visitAll(urls: readonly string[]): Promise<string[]> {
    const styles: string[] = []
    // One at a time, because the order of style sheets matters.
    for (const url of urls) styles.push(...(await visit(url)))
    return styles
  }
  return visitAll(urls)
}
