import { pageText } from '../../dom/attribute-text'
import { domOf } from '../../dom/native'
import { pass } from '../pass'
import { instanceOf, tagElement } from '../../dom/element-tag'
import { childLeavesOf, createInstance, Flag, type Instance, link } from '../../dom/instance'
import { Kind } from '../../vnode/vnode'

/** Every row pays for the whole template, so a first row that is unlike the rest must not be large. */
const MAX_ELEMENTS = 64

/** Attributes that start nothing and hold no state, so that a clone may have them before its time. */
const INERT = /^(aria-|data-|role$)/

/**
 * The last template of each document, and a text node. When a list is cleared and its nodes are
 * collected, V8 forgets their shapes and the code that was optimized for them, unless one lives on.
 */
const specimens = new WeakMap<Document, unknown>()

/**
 * A fresh copy of a row's elements and classes, to clone for the rows after it. It is built from
 * the instances, so nothing that a hook or the user did to the row's DOM is in it.
 */
export function createTemplate(row: Instance): Instance | null {
  const { document } = pass!
  let room = MAX_ELEMENTS

  const copy = (source: Instance): Instance | null => {
    // A select picks an option as its children arrive, and the others run code or have special content.
    const active =
      source.flags & (Flag.Custom | Flag.TextOnly | Flag.Template) ||
      source.tag === 'select' ||
      source.tag === 'script'
    if (source.kind !== Kind.Element || active || room-- <= 0) return null
    const { namespaceURI, localName } = domOf(source)
    const element = document.createElementNS(namespaceURI, localName)
    const model = createInstance(Kind.Element, null, source.tag)
    model.dom = element
    if (instanceOf(source.dom!)) tagElement(model)
    if ((model.detail = source.detail)) element.setAttribute('class', pageText(source.detail))
    for (const name in source.attrs) {
      const text = INERT.test(name) && domOf(source).getAttribute(name)
      if (text && text === source.attrs[name]) {
        element.setAttribute(name, text)
        model.attrs = { ...model.attrs, [name]: text }
      }
    }
    let last: Instance | null = null
    for (const leaf of childLeavesOf(source)) {
      const child = copy(leaf)
      if (!child) continue
      element.append(child.dom!)
      link(model, last, child)
      last = child
    }
    return model
  }

  const template = copy(row)
  specimens.set(domOf(row).ownerDocument, [template, document.createTextNode('')])
  return template
}

/**
 * Gives a new instance the element at the cursor, if that is a fitting part of the clone being
 * filled, or else a clone of the template. Returns what describes it, or null if neither fits.
 */
export function cloneElement(instance: Instance, atCursor: ChildNode | null): Instance | null {
  const walk = pass!
  let model = walk.spare
  if (model?.tag === instance.tag) {
    instance.dom = atCursor
    walk.spare = model!.next
  } else if ((model = walk.template)?.tag === instance.tag)
    instance.dom = model!.dom!.cloneNode(true) as Element
  else return null
  instance.attrs = model!.attrs
  instance.detail = model!.detail
  return model
}
