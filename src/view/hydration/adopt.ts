import type { Mismatch } from '../checks/mismatches'
import { syncControl } from '../dom/controls'
import {
  childLeavesOf,
  createInstance,
  type ElementInstance,
  Flag,
  type Instance,
  siblingsFrom,
  type TextInstance,
} from '../dom/instance'
import { classify } from '../dom/namespaces'
import { domOf, native } from '../dom/native'
import { patchAttrs } from '../patch/attrs'
import { patchChildren } from '../patch/children'
import { patchElement } from '../patch/element'
import { startHooks } from '../patch/lifecycle'
import type { Adopter, Pass } from '../patch/pass'
import { advance, insertionPoint } from '../patch/placement'
import { repair } from '../patch/repair'
import { Kind, toList, VirtualNode } from '../vnode/vnode'
import { edited } from './missed-events'
import { escapeRawText } from './raw-text'
import { asSent, hasContent, sameText, servedAttrs } from './served-attrs'

const isText = (node: Node | null): node is Text => native(node)?.nodeType === 3

const nextElement = (node: Node | null): Element | null | undefined =>
  native(node as Element | null)?.nextElementSibling

/** The element at `node`, or the next if one stray element is in the way. */
function findElement(node: ChildNode | null, tag: string): Element | null | undefined {
  const first = native(node)?.nodeType === 1 ? (node as Element) : (nextElement(node) ?? null)
  return [first, nextElement(first)].find(
    (element) => native(element)?.localName.toLowerCase() === tag.toLowerCase(),
  )
}

/** Whether a hook among the host's children may look at a text's node, or keep it in the page. */
const hooksSeeText = (parent: Instance): boolean =>
  siblingsFrom(parent.first).some(
    (child) =>
      !child.dom &&
      (hooksSeeText(child) ||
        ['oncreate', 'onupdate', 'onbeforeremove'].some(
          (name) => child.live?.attrs[name] ?? child.live?.state[name],
        )),
  )

/** Editable content that is not the view's is the user's, if the view can hear of it. */
function isEdited(instance: ElementInstance, children: unknown): boolean {
  const [only, ...others] = toList(children)
  if (!(instance.flags & Flag.Editable) || !instance.attrs!.oninput || others.length) return false
  const isTrusted = only instanceof VirtualNode && only.kind === Kind.Trusted
  if (!isTrusted && typeof only !== 'string') return false
  if (hasContent(domOf(instance), isTrusted ? 'innerHTML' : 'textContent', only)) return false
  instance.text = isTrusted ? only.children : only
  return true
}

/** Whether the parser has made this of the text of a `script` or its like. */
function hasText(host: Instance, text: string): boolean {
  const { localName, textContent } = domOf(host)
  const around = ['noscript', 'title'].filter((name) => domOf(host).parentElement?.closest(name))
  const asParsed = (raw: string): string => asSent(raw).replace(/\r\n?/g, '\n')
  return [text, escapeRawText(localName, text, around)].some(
    (sent) => asParsed(sent) === asParsed(textContent),
  )
}

/**
 * Runs a root's first patch over the nodes that are in it, and returns the elements that it took.
 *
 * HTML joins adjacent texts and drops empty ones. Splitting them now would change a page that is
 * right, so all but the first of a run get a node that is not in the page. `repair` puts those in,
 * when a later patch first touches one.
 */
export function adoptChildren(
  root: Instance,
  pass: Pass,
  children: unknown,
  mismatch: Mismatch,
): Instance[] {
  const adopted: Instance[] = []
  /** The text node that the last leaves came from, and what is left of its text. */
  let run: Text | null = null
  let rest = ''
  const read = new Set<Node>()

  function endRun(host: Instance): void {
    if (run && rest) {
      if (rest.trim()) mismatch(host, null, run)
      host.flags |= Flag.Damaged
    }
    run = null
    rest = ''
  }

  function adoptText(node: Text, host: Instance): ChildNode {
    const text = asSent(node.data)
    const found = (pass.before = insertionPoint(host))
    if (!text || host.flags & Flag.TextOnly) return node
    // A parser may cut a long text into several nodes.
    const first = !rest && isText(found) ? found : null
    while (rest.length < text.length && isText(pass.before)) {
      rest += asSent((run = pass.before).data)
      read.add(run)
      pass.before = run.nextSibling
    }
    if (rest.startsWith(text)) rest = rest.slice(text.length)
    else {
      mismatch(host, node, rest ? run : found)
      host.flags |= Flag.Damaged
      rest = ''
    }
    return first ?? node
  }

  /** Ends the adoption of a host's children, and removes the nodes that none of them took. */
  function finish(host: Instance): void {
    endRun(host)
    const leaves = childLeavesOf(host)
    const { innerHTML, textContent, innerText, value, defaultValue } = host.attrs ?? {}
    const element = domOf(host)
    const isSetByAttr =
      (innerHTML ?? textContent ?? innerText) != null ||
      (host.tag === 'textarea' && (value ?? defaultValue) != null)
    // Nothing in a noscript shows, and how it was parsed depends on whether scripts were on.
    if (element.localName === 'noscript' || (isSetByAttr && !leaves.length)) return
    if (host.flags & Flag.TextOnly) {
      const text = leaves.map((leaf) => (leaf as TextInstance).text).join('')
      if (isSetByAttr || (!leaves.length && host.tag === 'textarea') || hasText(host, text)) return
      mismatch(host, pass.document.createTextNode(text), element.firstChild)
      host.flags |= Flag.Damaged
      return repair(host)
    }
    if (!leaves.length && host.flags & Flag.Custom) return

    const own = new Set(leaves.map((leaf) => leaf.dom))
    for (const node of [...element.childNodes]) {
      const { nodeType, nodeName, nodeValue } = native(node)
      if (own.has(node) || read.has(node)) continue
      if (nodeType === 1 ? nodeName !== 'SCRIPT' : nodeType === 3 && nodeValue!.trim())
        mismatch(host, null, node)
      native(node).remove()
    }
    if (leaves.some((leaf) => !domOf(leaf).parentNode) && hooksSeeText(host))
      host.flags |= Flag.Damaged
    repair(host)
  }

  function adoptContent(host: Instance, children: unknown): void {
    pass.placed = pass.cursor = null
    pass.before = domOf(host).firstChild
    patchChildren(host, children, host)
    finish(host)
  }

  function adoptElement(instance: ElementInstance, vnode: VirtualNode, element: Element): void {
    const { attrs, children } = vnode
    instance.dom = element
    classify(instance, attrs)
    const classes = [vnode.className]
    for (const name in attrs) if (/^class(Name)?$/.test(name)) classes.push(attrs[name] as string)
    const className = classes.filter(Boolean).join(' ')
    const served = domOf(instance).getAttribute('class') ?? ''
    instance.className = sameText(served, className) ? className : served
    instance.attrs = servedAttrs(instance, attrs)
    patchAttrs(instance, vnode)
    if (instance.flags & Flag.Hooks) startHooks(instance, vnode)
    if (instance.flags & Flag.Template) {
      const content = (instance.first = createInstance(Kind.Root, instance))
      content.dom = (element as HTMLTemplateElement).content as Node as ChildNode
      if (!attrs?.innerHTML) adoptContent(content, children)
    } else if (isEdited(instance, children)) edited.add(instance)
    else adoptContent(instance, children)
    if (instance.flags & Flag.Control) syncControl(instance)
    adopted.push(instance)
  }

  const adopter: Adopter = {
    element(instance, vnode, host) {
      endRun(host)
      const before = insertionPoint(host)
      const element = findElement(before, vnode.tag as string)
      if (element) {
        const after = native(element).nextSibling
        adoptElement(instance, vnode, element)
        return advance(instance, after)
      }
      const { shadowRoot } = domOf(host)
      if (shadowRoot && vnode.tag === 'template' && vnode.attrs?.shadowrootmode) {
        // The parser has made this template its parent's shadow root, and left no element.
        const template = pass.document.createElement('template')
        Object.defineProperty(template, 'content', { value: shadowRoot })
        adoptElement(instance, vnode, template)
        return advance(instance, before)
      }
      mismatch(host, vnode.tag as string, before)
      pass.adopter = null
      patchElement(instance, vnode, host)
      pass.adopter = adopter
    },

    leaf(node, host) {
      if (isText(node)) return adoptText(node, host)
      if (host.flags & Flag.TextOnly) return node
      endRun(host)
      const found = (pass.before = insertionPoint(host))
      if (found && native(found).isEqualNode(node)) {
        pass.before = native(found).nextSibling
        return found
      }
      mismatch(host, node, found)
      return domOf(host).insertBefore(node, found)
    },
  }

  pass.adopter = adopter
  patchChildren(root, children, root)
  finish(root)
  return adopted
}
