// How the HTML parser will read what is written at each place.
import { isVoid } from '../view/dom/namespaces'
import type { Attributes } from '../view/vnode/vnode'

export interface Place {
  /** In SVG and MathML no element is void, and none has raw text. */
  readonly foreign?: 'svg' | 'math' | undefined
  /** No element can be here. In `raw` text, entities mean nothing either. */
  readonly text?: 'raw' | 'escaped' | undefined
  /** Directly inside an `annotation-xml`, where `svg` begins SVG. */
  readonly annotation?: boolean
  /** The elements around that the parser may be reading as text, so that their end tag would count. */
  readonly around: readonly string[]
  /** Inside a `select`: says whether the next option, with this escaped value, is chosen. */
  readonly chosen?: ((value: string) => boolean | undefined) | undefined
}

export const HTML: Place = { around: [] }

const RAW_TEXT = /^(script|style|iframe|xmp|noembed|noframes)$/
const ESCAPED_TEXT = /^(textarea|title)$/
const OTHERS =
  /^(select|option|pre|listing|plaintext|noscript|frameset|svg|math|foreignobject|desc|m[inos]|mtext|mglyph|malignmark|annotation-xml)$|[A-Z]/

/** Whether an element needs more than its two tags, or changes the place, in any namespace. */
export const isSpecial = (tag: string): boolean =>
  isVoid(tag) || [RAW_TEXT, ESCAPED_TEXT, OTHERS].some((names) => names.test(tag))

function holdsHtml(namespace: string, name: string, { encoding }: Attributes): boolean {
  if (namespace === 'svg') return /^(foreignobject|desc|title)$/.test(name)
  return name === 'annotation-xml'
    ? typeof encoding === 'string' && /^(text\/html|application\/xhtml\+xml)$/i.test(encoding)
    : /^(m[inos]|mtext)$/.test(name)
}

/** The place of an element's children. `name` is in lower case. */
export function placeInside(place: Place, name: string, attrs: Attributes): Place {
  const { chosen } = place
  const text = RAW_TEXT.test(name) ? 'raw' : ESCAPED_TEXT.test(name) ? 'escaped' : undefined
  // Noted in SVG too: after a stray HTML tag, the parser has left the SVG.
  const around = text || name === 'noscript' ? [...place.around, name] : place.around
  const namespace =
    name === 'svg' && place.annotation
      ? name
      : (place.foreign ??
        (name === 'svg' ? name : /^(math|mglyph|malignmark)$/.test(name) ? 'math' : undefined))
  if (namespace) {
    return holdsHtml(namespace, name, attrs)
      ? { around, chosen }
      : {
          around,
          chosen,
          foreign: namespace,
          annotation: namespace === 'math' && name === 'annotation-xml',
        }
  }
  // A frameset, and a select in older parsers, ignore these tags and read their text as markup.
  const isIgnored =
    (chosen && name !== 'script') || (around.includes('frameset') && name !== 'noframes')
  return {
    around: name === 'frameset' ? [...around, name] : around,
    chosen,
    text: text && isIgnored ? 'escaped' : text,
  }
}
