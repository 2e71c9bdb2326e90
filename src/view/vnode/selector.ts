import { Kind, VirtualNode } from './vnode'

const PART =
  /([#.]?)([^#.[\]]+)|\[\s*([^\]=\s]+)\s*(?:=\s*(?:(["'])((?:\\.|(?!\4).)*)\4\s*|([^\]]*)))?\]/g

const cache = new Map<string, VirtualNode>()

function parse(text: string): VirtualNode {
  let tag = 'div'
  let attrs: Record<string, unknown> | undefined
  const classes: string[] = []
  for (const [, sign, word, name, , quoted, bare] of text.matchAll(PART)) {
    const value = quoted?.replace(/\\(.)/g, '$1') ?? bare
    if (name === 'class') classes.push(value)
    else if (name) attrs = { ...attrs, [name]: value ?? true }
    else if (sign === '#') attrs = { ...attrs, id: word }
    else if (sign) classes.push(word)
    else tag = word
  }
  if (!/^[a-z][\w:\xc0-\uffff-]*$/i.test(tag))
    throw new TypeError(
      process.env.NODE_ENV !== 'production' ? `"${tag}" is not a tag name` : `Not a tag: ${tag}`,
    )
  const selector = new VirtualNode(
    Kind.Element,
    tag,
    undefined,
    attrs,
    undefined,
    classes.join(' '),
  )
  // Selectors built from data, such as `#row-${id}`, must not fill the cache without end.
  if (cache.size > 5000) cache.clear()
  cache.set(text, selector)
  return selector
}

/**
 * The element that a selector describes. Caching it as a vnode also keeps one of those alive: with
 * none, a full collection drops their hidden class, and all the code that was optimized for it.
 */
export const selectorOf = (text: string): VirtualNode => cache.get(text) ?? parse(text)
