import { isVoid } from '../view/dom/namespaces'
import { pageText } from '../view/dom/attribute-text'
import { escapeRawText } from '../view/hydration/raw-text'
import type { EachAttrs } from '../view/patch/lists/each'
import { MAX_DEPTH } from '../view/vnode/limits'
import type { Children } from '../view/vnode/types'
import { type Attributes, isList, Kind, VirtualNode } from '../view/vnode/vnode'
import { attributesHtml } from './attributes'
import { viewComponent } from './components'
import { escapeHtml } from './escape'
import { HTML, isSpecial, type Place, placeInside } from './place'

/** Hears of an element before its content. What it returns is called after that, and gives more content. */
export type Watcher = (tag: string, attrs: Attributes) => (() => string) | void

let watcher: Watcher | undefined

function selectPlace(place: Place, { value, selectedIndex, multiple }: Attributes): Place {
  const values =
    value == null
      ? undefined
      : new Set((isList(value) ? value : [value]).map((one) => escapeHtml(`${one}`)))
  let index = 0
  return {
    ...place,
    chosen: (option) =>
      values
        ? multiple
          ? values.has(option)
          : values.delete(option)
        : selectedIndex == null
          ? undefined
          : selectedIndex === index++,
  }
}

/** The children, or the attr that stands for them. */
function contentOf({ attrs, children }: VirtualNode): unknown {
  if (children !== undefined || !attrs) return children
  const { innerHTML, textContent, innerText } = attrs
  return innerHTML instanceof VirtualNode ? innerHTML : (textContent ?? innerText)
}

function writeSpecial(vnode: VirtualNode, place: Place, depth: number): string {
  const tag = vnode.tag as string
  const name = tag.toLowerCase()
  const isHtml = !place.foreign
  let attrs = vnode.attrs ?? {}
  if (isHtml && isVoid(name)) return `<${tag}${attributesHtml(tag, vnode.className, attrs)}>`
  if (isHtml && name === 'plaintext') {
    throw new TypeError(
      'HTML has no end tag for <plaintext>, which would swallow the page. Use <pre>.',
    )
  }
  let inside = placeInside(place, name, attrs)
  if (isHtml && name === 'select') inside = selectPlace(inside, attrs)
  const value = isHtml && name === 'textarea' ? (attrs.value ?? attrs.defaultValue) : undefined
  const skipped = isHtml && (name === 'select' || name === 'textarea') ? 'value' : undefined
  let content = value == null ? write(contentOf(vnode), inside, depth) : escapeHtml(`${value}`)
  if (inside.text === 'raw') content = escapeRawText(name, content, place.around)
  // The end tag of an inner noscript would end the outer one, and bring the rest to life.
  if (name === 'noscript' && place.around.includes(name)) return content

  if (name === 'option' && place.chosen) {
    const value =
      attrs.value == null
        ? content
            .replace(/<[^>]*>/g, '')
            .replace(/([\t\n\f ]|&#13;)+/g, ' ')
            .replace(/^ | $/g, '')
        : escapeHtml(`${attrs.value}`)
    attrs = { ...attrs, selected: place.chosen(value) ?? attrs.selected }
  }
  // The parser drops one line feed after these start tags.
  if (isHtml && content[0] === '\n' && /^(pre|textarea|listing)$/.test(name))
    content = `\n${content}`
  return `<${tag}${attributesHtml(tag, vnode.className, attrs, skipped)}>${content}</${tag}>`
}

/** For each ordinary tag, the two ends of its markup. Tags can come from data, so it is bounded. */
const ordinary = new Map<string, readonly [open: string, close: string] | null>()

function writeElement(vnode: VirtualNode, place: Place, depth: number): string {
  const tag = vnode.tag as string
  let ends = ordinary.get(tag)
  if (ends === undefined) {
    if (ordinary.size >= 1000) ordinary.clear()
    ordinary.set(tag, (ends = isSpecial(tag) ? null : [`<${tag}`, `</${tag}>`]))
  }
  const after = watcher && vnode.attrs && watcher(tag, vnode.attrs)
  if (!ends || place.annotation) return writeSpecial(vnode, place, depth)
  return `${ends[0]}${attributesHtml(tag, vnode.className, vnode.attrs)}>${write(contentOf(vnode), place, depth)}${after ? after() : ''}${ends[1]}`
}

/** A vnode's own list of children is not a level, as in the renderer, so both have one limit. */
function write(children: unknown, place: Place, depth: number): string {
  if (!isList(children)) return writeChild(children, place, depth)
  let html = ''
  for (let index = 0; index < children.length; index++)
    html += writeChild(children[index], place, depth)
  return html
}

function writeChild(child: unknown, place: Place, depth: number): string {
  if (typeof child === 'string') return place.text === 'raw' ? child : escapeHtml(child)
  if (typeof child === 'number' || typeof child === 'bigint') return `${child}`
  if (!(child instanceof VirtualNode) && !isList(child)) return ''
  if (depth++ >= MAX_DEPTH) {
    throw new RangeError(
      `The view is nested more than ${MAX_DEPTH} levels deep. Look for a component that renders itself without end.`,
    )
  }
  if (isList(child)) return write(child, place, depth)
  return writeVnode(child.translate?.() ?? child, place, depth)
}

function writeVnode(child: VirtualNode, place: Place, depth: number): string {
  switch (child.kind) {
    case Kind.Leaf:
      return writeChild(child.children, place, depth)
    case Kind.Element:
      return place.text ? '' : writeElement(child, place, depth)
    case Kind.Trusted:
      return pageText(child.children)
    case Kind.Fragment:
      return write(child.children, place, depth)
    case Kind.Each: {
      const { view } = child.attrs as unknown as EachAttrs
      let html = ''
      for (const item of child.children as unknown[]) html += write(view(item), place, depth + 1)
      return html
    }
    default:
      return writeComponent(child, place, depth)
  }
}

function writeComponent(child: VirtualNode, place: Place, depth: number): string {
  try {
    return write(viewComponent(child), place, depth)
  } catch (error) {
    const { viewAfter } = child.tag as { viewAfter?: (error: unknown, attrs: unknown) => unknown }
    if (!viewAfter) throw error
    return write(viewAfter(error, child.attrs), place, depth)
  }
}

export function renderWatched(children: Children, own: Watcher | undefined): string {
  const outer = watcher
  watcher = own
  try {
    return write(children, HTML, 0)
  } finally {
    watcher = outer
  }
}

/**
 * Renders a view to HTML, with no DOM. A root component gives its initial state, and starts no
 * asynchronous effect and no subscription. An error in a view is thrown.
 */
export const renderToString = (children: Children): string => renderWatched(children, undefined)
