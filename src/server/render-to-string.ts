import type { EachAttrs } from '../view/patch/lists/each'
import { MAX_DEPTH } from '../view/vnode/limits'
import type { Children } from '../view/vnode/types'
import { type Attributes, isList, Kind, VirtualNode } from '../view/vnode/vnode'
import { attributesHtml } from './attributes'
import { viewComponent } from './components'
import { escapeHtml, escapeRawText } from './escape'

/** How the parser will read what is written here. */
interface Place {
  /** In SVG and MathML no element is void, and none has raw text. */
  readonly foreign?: boolean
  /** Directly inside `script` or `style`. */
  readonly raw?: boolean
  /** Inside a `select`: says whether the next option, with this escaped value, is chosen. */
  readonly chosen?: ((value: string) => boolean | undefined) | undefined
}

const HTML: Place = {}
const MATH: Place = { foreign: true }
const SVG: Place = { foreign: true }
const RAW: Place = { raw: true }

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/
const SPECIAL = /^(script|style|select|option|textarea|pre|listing|svg|math)$|[A-Z]/

function selectPlace({ value, selectedIndex, multiple }: Attributes): Place {
  const values =
    value == null
      ? undefined
      : new Set((isList(value) ? value : [value]).map((one) => escapeHtml(`${one}`)))
  let index = 0
  return {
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
  const name = place.foreign ? tag : tag.toLowerCase()
  let attrs = vnode.attrs ?? {}
  const inner = (at: Place): string => write(contentOf(vnode), at, depth)
  let content
  let skipped

  if (place.foreign) content = inner(name === 'foreignObject' && place === SVG ? HTML : place)
  else if (name === 'svg' || name === 'math') content = inner(name === 'svg' ? SVG : MATH)
  else if (VOID.test(name)) return `<${tag}${attributesHtml(tag, vnode.className, attrs)}>`
  // Inside a select, older parsers ignore a style tag and read its text as markup.
  else if (name === 'script' || (name === 'style' && !place.chosen))
    content = escapeRawText(name, inner(RAW))
  else if (name === 'select') [content, skipped] = [inner(selectPlace(attrs)), 'value']
  else if (name === 'textarea') {
    const value = attrs.value ?? attrs.defaultValue
    ;[content, skipped] = [value == null ? inner(place) : escapeHtml(`${value}`), 'value']
  } else content = inner(place)

  if (name === 'option' && place.chosen) {
    const value =
      attrs.value == null
        ? content.replace(/[\t\n\f ]+/g, ' ').trim()
        : escapeHtml(`${attrs.value}`)
    attrs = { ...attrs, selected: place.chosen(value) ?? attrs.selected }
  }
  // The parser drops one line feed after these start tags.
  if (!place.foreign && content[0] === '\n' && /^(pre|textarea|listing)$/.test(name))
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
    ordinary.set(
      tag,
      (ends = VOID.test(tag) || SPECIAL.test(tag) ? null : [`<${tag}`, `</${tag}>`]),
    )
  }
  if (!ends) return writeSpecial(vnode, place, depth)
  return `${ends[0]}${attributesHtml(tag, vnode.className, vnode.attrs)}>${write(contentOf(vnode), place, depth)}${ends[1]}`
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
  if (typeof child === 'string') return place.raw ? child : escapeHtml(child)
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
      return writeElement(child, place, depth)
    case Kind.Trusted:
      return child.children as string
    case Kind.Fragment:
      return write(child.children, place, depth)
    case Kind.Each: {
      const { view } = child.attrs as unknown as EachAttrs
      let html = ''
      for (const item of child.children as unknown[]) html += write(view(item), place, depth + 1)
      return html
    }
    default:
      return write(viewComponent(child), place, depth)
  }
}

/**
 * Renders a view to HTML, with no DOM. A root component gives its initial state, and starts no
 * asynchronous effect and no subscription. An error in a view is thrown.
 */
export const renderToString = (children: Children): string => write(children, HTML, 0)
