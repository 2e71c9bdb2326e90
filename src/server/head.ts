// Writes what the pages say of the document.
import { HEAD_MARK, type HeadTag } from '../program/host'
import { escapeHtml } from './escape'
import type { MemoryHost } from './host'

function writeTag([tag, by, name, attribute, value]: HeadTag): string {
  if (tag === 'html') return ''
  const rel = tag === 'link' && by !== 'rel' ? ' rel="alternate"' : ''
  const start = `<${tag}${rel} ${by}="${escapeHtml(name)}"`
  return tag === 'script'
    ? `${start} ${HEAD_MARK}>${value.replaceAll('<', '\\u003C')}</script>`
    : `${start} ${attribute}="${escapeHtml(String(value))}" ${HEAD_MARK}>`
}

/** The title and the tags, as HTML. */
export function headOf(page: MemoryHost['page']): string {
  const title = page?.title === undefined ? '' : `<title>${escapeHtml(page.title)}</title>`
  return title + (page?.tags.map(writeTag).join('') ?? '')
}

/** The page's language, escaped for an attribute. */
export function langOf(page: MemoryHost['page']): string | undefined {
  const tag = page?.tags.find(([name]) => name === 'html')
  return tag && escapeHtml(String(tag[4]))
}

interface Declaring {
  readonly script?: unknown
  /** The options that `compose` was given. */
  readonly own?: { readonly script?: unknown }
}

/** Whether the programs, outermost first, want the script. The innermost that says so decides. */
export const wantsScript = (programs: readonly Declaring[]): boolean =>
  programs
    .map(({ script, own }) => script ?? own?.script)
    .findLast((said) => typeof said === 'boolean') !== false
