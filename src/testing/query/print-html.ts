const LINE = 100
const MAX_LENGTH = 10_000

function linesOf(node: Node, indent: string): string[] {
  const html = node.nodeType === node.ELEMENT_NODE ? (node as Element).outerHTML : node.textContent!
  if (!html.trim()) return []
  if (html.length + indent.length <= LINE || !(node as Element).firstElementChild)
    return [indent + html]
  const { innerHTML, localName } = node as Element
  const close = `</${localName}>`
  return [
    indent + html.slice(0, -innerHTML.length - close.length),
    ...[...node.childNodes].flatMap((child) => linesOf(child, `${indent}  `)),
    indent + close,
  ]
}

/** The content of an element, indented and cut to fit in a message. */
export function printHtml(root: Element): string {
  const html = [...root.childNodes].flatMap((child) => linesOf(child, '')).join('\n') || '(nothing)'
  return html.length > MAX_LENGTH
    ? `${html.slice(0, MAX_LENGTH)}\n… and ${html.length - MAX_LENGTH} more characters`
    : html
}
