// Development only: tells of the first place where the server's HTML differs from the view.
import { native } from '../dom/native'
import type { Instance } from '../dom/instance'
import { placeOf, warn } from './messages'

/** `expected` is a node, or the tag of an element. */
export type Mismatch = (host: Instance, expected: Node | string | null, found: Node | null) => void

function describe(node: Node | string | null): string {
  if (node === null) return 'nothing'
  if (typeof node === 'string') return `<${node}>`
  return native(node).nodeType === 1
    ? `<${native(node as Element).localName}>`
    : JSON.stringify(node.nodeValue!.slice(0, 40))
}

const attributesOf = (element: Element): string =>
  element
    .getAttributeNames()
    .map(
      (name) =>
        `${name}="${name === 'style' ? (element as HTMLElement).style?.cssText : element.getAttribute(name)}"`,
    )
    .filter((text) => !/^(value=|(class|style)=""$)/.test(text))
    .sort()
    .join(' ')

/** Compares the attributes itself when the pass ends. Other differences are told to what it returns. */
export function watchMismatches(
  root: ParentNode,
  afterPass: (() => void)[],
  report = warn,
): Mismatch {
  let told = false
  const tell = (place: string, expected: string, found: string): void => {
    if (told) return
    told = true
    report(
      `The server's HTML differs from the view at ${place}: expected ${expected}, and found ${found}. It was repaired. Render the same state on both sides, and check that the markup is valid HTML.`,
    )
  }
  const served = [...native(root).querySelectorAll('*')]
    .map(native)
    .map((element) => [element, attributesOf(element)] as const)
  afterPass.push(() => {
    for (const [element, before] of served) {
      const after = attributesOf(element)
      if (after !== before)
        tell(`<${element.localName}>`, after || 'no attributes', before || 'none')
    }
  })
  return (host, expected, found) => {
    // A server that takes posts adds this field to a form, which has no more use for it.
    if (!expected && (found as HTMLInputElement | null)?.name === 'ulmus-form') return
    tell(placeOf(host), describe(expected), describe(found))
  }
}
