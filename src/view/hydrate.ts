import { isHandlerName } from './dom/attribute-text'
import { isControlState, syncControl } from './dom/controls'
import { enterNamespace } from './dom/namespaces'
import { patchAttrs } from './patch/attrs'
import { patchChildren } from './patch/children'
import { createElement } from './patch/element'
import { startHooks } from './patch/lifecycle'
import { rememberEdits } from './early-edits'
import { childLeavesOf, Flag, type Instance } from './dom/instance'
import { type Mismatch, watchMismatches } from './checks/mismatches'
import type { Adopter, Pass } from './patch/pass'
import { advance, detach, insertionPoint } from './patch/placement'
import { mountWith, type Root } from './render'
import type { AnyComponent, NoAttrs } from './vnode/types'
import { type Attributes, Kind, type VirtualNode } from './vnode/vnode'

/** The element at `node`, or the next if one stray element is in the way. */
function findElement(node: ChildNode | null, tag: string): Element | undefined {
  const first = (node?.nodeType === 1 ? node : (node as Text | null)?.nextElementSibling) as
    Element | undefined
  return (
    [first, first?.nextElementSibling].find(
      (element) => element?.localName.toLowerCase() === tag.toLowerCase(),
    ) ?? undefined
  )
}

/** The attrs that would have made the element, less those that the user may have changed. */
function describeAttrs(element: Element, tag: unknown, wanted: Attributes = {}): Attributes {
  const isUsers = (name: string): boolean =>
    isControlState(tag, name) || (name === 'open' && !(name in wanted))
  const names = element.getAttributeNames().filter((name) => !isHandlerName(name) && !isUsers(name))
  const found: Record<string, unknown> = Object.fromEntries(
    names.map((name) => [name, element.getAttribute(name)]),
  )
  if ((wanted.innerHTML as VirtualNode | undefined)?.children === element.innerHTML)
    found.innerHTML = wanted.innerHTML
  return found
}

function createAdopter(pass: Pass, mismatch: Mismatch): Adopter {
  return {
    element(instance, vnode, host) {
      const { tag, attrs, children } = vnode
      const before = insertionPoint(host)
      const element = findElement(before, tag as string)
      if (!element) {
        mismatch(host, tag as string, before)
        pass.adopter = null
        createElement(instance, vnode, host)
        pass.adopter = this
        return
      }
      const after = element.nextSibling
      enterNamespace(instance)
      // Described as it is, the element is patched like any other, and what agrees is not set again.
      instance.dom = element
      instance.attrs = describeAttrs(element, tag, attrs)
      instance.detail = element.getAttribute('class') ?? ''
      if (attrs?.is || element.localName.includes('-')) instance.flags |= Flag.Custom
      patchAttrs(instance, vnode)
      if (instance.flags & Flag.Hooks) startHooks(instance, vnode)
      pass.placed = pass.cursor = null
      pass.before = element.firstChild
      patchChildren(instance, children, instance)
      if (instance.flags & Flag.Control) syncControl(instance, undefined)
      advance(instance, after)
    },

    leaf(node, host) {
      const found = (pass.before = insertionPoint(host))
      const text = node.nodeType === 3 ? node.nodeValue! : null
      if (text && found?.nodeType === 3) {
        // HTML joins adjacent texts.
        if (!found.nodeValue!.startsWith(text)) {
          mismatch(host, node, found)
          found.nodeValue = text
        } else if (found.nodeValue !== text) (found as Text).splitText(text.length)
      } else if (!found?.isEqualNode(node)) {
        if (text !== '') mismatch(host, node, found)
        return host.dom!.insertBefore(node, found)
      }
      pass.before = found.nextSibling
      return found
    },
  }
}

/** Removes the nodes that no instance took. */
function removeStrays(host: Instance, mismatch: Mismatch): void {
  const leaves = childLeavesOf(host)
  const { innerHTML, textContent, innerText } = host.attrs ?? {}
  const hasOwnContent =
    host.tag === 'textarea' ||
    host.flags & Flag.Custom ||
    (innerHTML ?? textContent ?? innerText) != null
  if (!leaves.length && hasOwnContent) return
  const own = new Set(leaves.map((leaf) => leaf.dom))
  for (const node of [...host.dom!.childNodes]) {
    if (own.has(node)) continue
    if (
      node.nodeType === 1
        ? node.nodeName !== 'SCRIPT'
        : node.nodeType === 3 && node.nodeValue!.trim()
    )
      mismatch(host, null, node)
    detach(node)
  }
  for (const leaf of leaves) if (leaf.kind === Kind.Element) removeStrays(leaf, mismatch)
}

/**
 * Takes over the HTML that `renderToString` made, and then behaves as `mount`. It keeps the nodes
 * and what the user has typed, and repairs whatever differs from the view.
 */
export function hydrate(root: Root, component: AnyComponent<NoAttrs>): void {
  mountWith(root, component, (instance, pass, patch) => {
    const mismatch =
      process.env.NODE_ENV !== 'production' ? watchMismatches(root, pass.after) : () => {}
    const replayEdits = rememberEdits(root)
    pass.adopter = createAdopter(pass, mismatch)
    patch()
    removeStrays(instance, mismatch)
    pass.later.push(replayEdits)
  })
}
