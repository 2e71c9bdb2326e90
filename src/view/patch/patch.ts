import { pageText } from '../dom/attribute-text'
import { domOf } from '../dom/native'
import { checkChild, explainDepth } from '../checks/checks'
import { patchChildren } from './children'
import { patchComponent } from './component'
import { NAMESPACES } from '../dom/namespaces'
import { mustReplace, patchElement } from './element'
import {
  createInstance,
  type ElementInstance,
  Flag,
  type HookArgument,
  type Instance,
  link,
  type TextInstance,
} from '../dom/instance'
import { hasHooks, refusesUpdate, startHooks } from './lifecycle'
import { MAX_DEPTH } from '../vnode/limits'
import { fail } from '../dom/errors'
import { pass } from './pass'
import { advance, insertionPoint, remove, removeChildren, skip } from './placement'
import { isIntact } from './repair'
import { isList, isText, Kind, VirtualNode } from '../vnode/vnode'

function insertLeaf(leaf: Instance, node: ChildNode, host: Instance): void {
  leaf.dom = pass!.adopter
    ? pass!.adopter.leaf(node, host)
    : domOf(host).insertBefore(node, (pass!.before = insertionPoint(host)))
  advance(leaf, pass!.before)
}

function patchText(leaf: TextInstance, text: unknown, host: Instance): void {
  if (text !== leaf.text) text = pageText(text)
  if (!leaf.dom) insertLeaf(leaf, pass!.document.createTextNode(text as string), host)
  else if (text !== leaf.text && isIntact(leaf, host)) (leaf.dom as Text).data = text as string
  leaf.text = text
  pass!.cursor = leaf
}

function patchTrusted(instance: TextInstance, html: string, host: Instance): void {
  if (html === instance.text) return skip(instance)
  instance.text = html
  if (instance.first) removeChildren(instance, host)
  // A template parses rows and cells outside a table, and runs no script.
  const namespace = instance.flags & Flag.Namespace
  const parser = pass!.document.createElementNS(
    NAMESPACES[namespace],
    host.flags & Flag.TextOnly ? (host.tag as string) : ['template', 'svg', 'math'][namespace],
  )
  parser.innerHTML = pageText(html)
  let last: Instance | null = null
  for (const node of [...((parser as HTMLTemplateElement).content ?? parser).childNodes]) {
    const leaf = createInstance(Kind.Leaf, instance)
    leaf.text = node.nodeType === 3 ? (node as Text).data : null
    insertLeaf(leaf, node, host)
    link(instance, last, (last = leaf))
  }
}

/**
 * Makes the DOM at the cursor match `child`, and moves the cursor past it. Returns `old` if that
 * could be reused, and else its replacement. `host` is the nearest element above.
 */
export function patch(
  old: Instance | null | undefined,
  child: unknown,
  parent: Instance,
  host: Instance,
): Instance {
  let vnode = child instanceof VirtualNode ? child : null
  let kind = vnode
    ? vnode.kind
    : isText(child)
      ? Kind.Leaf
      : isList(child)
        ? Kind.Fragment
        : Kind.Hole
  const tag = vnode && kind !== Kind.Fragment ? vnode.tag : undefined
  if (process.env.NODE_ENV !== 'production') checkChild(parent, child)
  // An image or a style in a `noscript` must not come to life.
  if (kind === Kind.Element && host.flags & Flag.TextOnly) kind = Kind.Hole
  if (pass!.depth >= MAX_DEPTH && kind !== Kind.Leaf && kind !== Kind.Hole) {
    kind = Kind.Hole
    fail(
      parent,
      new RangeError(
        process.env.NODE_ENV !== 'production' ? explainDepth(parent, MAX_DEPTH) : 'View too deep',
      ),
    )
  }

  let instance = old as ElementInstance
  if (
    !old ||
    old.kind !== kind ||
    old.tag !== tag ||
    (kind === Kind.Element && mustReplace(old, vnode!))
  ) {
    if (old) remove([old], host)
    instance = createInstance(kind, parent, tag, vnode?.key)
  }
  if (vnode) {
    if (vnode.translate) vnode = vnode.translate(instance) as VirtualNode
    if (!vnode || (!(instance.flags & Flag.New) && refusesUpdate(instance, vnode))) {
      skip(instance)
      return instance
    }
  }

  const content = vnode ? vnode.children : child
  pass!.depth++
  if (kind === Kind.Element) {
    if (pass!.adopter && instance !== old) pass!.adopter.element(instance, vnode!, host)
    else patchElement(instance, vnode!, host)
  } else if (kind === Kind.Leaf) patchText(instance, content, host)
  else if (kind === Kind.Function || kind === Kind.Object) patchComponent(instance, vnode!, host)
  else if (kind === Kind.Trusted) patchTrusted(instance, content as string, host)
  else if (kind === Kind.Each) (vnode!.attrs as unknown as Patcher).patch(instance, vnode!, host)
  else if (kind === Kind.Fragment) {
    if (vnode && hasHooks(vnode.attrs)) startHooks(instance, vnode)
    else instance.live = vnode?.live as HookArgument | undefined
    patchChildren(instance, content, host)
  }
  pass!.depth--
  instance.flags &= ~Flag.New
  return instance
}

/** An `each` vnode carries its own code, so that an app without `each` does not ship it. */
export interface Patcher {
  readonly patch: (instance: Instance, vnode: VirtualNode, host: Instance) => void
}
