const XLINK = 'http://www.w3.org/1999/xlink'

/** HTML's `a` and `area` are links if they have an `href`, and so is SVG's `a`, in two spellings. */
const hrefOf = (node: Element): string | null =>
  node.localName === 'a' || node.localName === 'area'
    ? (node.getAttribute('href') ?? node.getAttributeNS(XLINK, 'href'))
    : null

/** Where a click would lead in this tab and on this origin. Any other click is the browser's. */
export function followedLink(event: MouseEvent): URL | undefined {
  const { defaultPrevented, button, altKey, ctrlKey, metaKey, shiftKey } = event
  if (defaultPrevented || button || altKey || ctrlKey || metaKey || shiftKey) return
  // The composed path finds a link inside a shadow root too.
  const path = event.composedPath() as HTMLElement[]
  const at = path.findIndex((node) => hrefOf(node) !== null)
  const link = path[at]
  if (!link || link.hasAttribute('download')) return
  if (/(^|\s)external(\s|$)/i.test(link.getAttribute('rel') ?? '')) return
  // In editable content a click places the caret. An SVG element goes by the HTML around it.
  if (path.slice(at).find((node) => 'isContentEditable' in node)?.isContentEditable === true) return

  const page = link.ownerDocument
  const target =
    link.getAttribute('target') || page.querySelector('base[target]')?.getAttribute('target')
  if (target && target.toLowerCase() !== '_self') return
  let url: URL
  try {
    url = new URL(hrefOf(link)!, link.baseURI)
  } catch {
    return
  }
  const { protocol, host } = page.location
  return url.protocol === protocol && url.host === host ? url : undefined
}

/** Whether the link, or the nearest element around it that says, has `data-keep`. */
export const keepsPlace = (event: MouseEvent): boolean =>
  ((event.composedPath() as HTMLElement[])
    .map(({ dataset }) => dataset?.keep)
    .find((keep) => keep !== undefined) ?? 'false') !== 'false'
