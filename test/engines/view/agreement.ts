// Runs in the page: the rule that the server and the browser agree, for any view.
import fc from 'fast-check'
import { flush, hydrate, m as typed, mount, redraw, render } from 'ulmus'
import { renderToString } from 'ulmus/server'

const m: any = typed
const words = (text: string) => text.split(/\s+/)

// HTML's index of elements, less the page's own (html, head, body), and with the obsolete ones
// that the parser treats specially.
const VOID = words(
  'area base basefont bgsound br embed hr img input keygen link meta param source track wbr',
)
const RAW = words('script style iframe xmp noembed noframes')
const ESCAPED = words('textarea title')
const ORDINARY =
  words(`a abbr address article aside audio b bdi bdo blockquote button canvas cite code data
  datalist dd del details dfn dialog div dl dt em fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6
  header hgroup i ins kbd label legend li listing main map mark menu meter nav object ol output p picture
  pre progress q rp rt ruby s samp search section selectedcontent slot small span strong sub summary sup template time u ul
  var video x-card`)

const textOf = (...parts: string[]) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 3 }).map((some) => some.join(''))
const SIGNS = [
  'a',
  ' ',
  '\n',
  '\t',
  '\0',
  '\xa0',
  '&',
  '&amp;',
  '<',
  '>',
  '"',
  "'",
  '<b>',
  '</p>',
  '<!--',
  '-->',
  ']]>',
  'i<scripts',
  '😀',
]
// Raw text has no way to spell a carriage return or its own end tag, so those are tested apart.
const rawText = textOf(...SIGNS)
const text = textOf(
  ...SIGNS,
  '\r',
  '\r\n',
  '</script>',
  '</textarea>',
  '</title>',
  '</style>',
  '</noscript>',
)
const flag = fc.boolean()

const some = (fields) =>
  fc.uniqueArray(fc.constantFrom(...Object.keys(fields)), { maxLength: 3 }).chain((names) =>
    fc.record(Object.fromEntries(names.map((name) => [name, fields[name]])), {
      noNullPrototype: true,
    }),
  )
const style = fc.constantFrom(
  'color: red',
  { color: 'red !important', marginTop: 0 },
  { backgroundColor: 'red!important', '--x': 'a' },
  {},
)
const common = {
  class: text,
  'data-x': text,
  'aria-busy': flag,
  style,
  tabindex: fc.nat(2),
  onclick: fc.constant(() => {}),
}
const attrs = some({
  ...common,
  title: text,
  hidden: flag,
  ariaLabel: fc.constant('label'),
  draggable: flag,
  spellcheck: flag,
  translate: flag,
  autocorrect: flag,
  autocapitalize: flag,
  writingsuggestions: flag,
  accessKey: fc.constant('k'),
  name: fc.constantFrom(
    'style',
    'firstChild',
    'nextSibling',
    'parentNode',
    'createElement',
    'setAttribute',
  ),
})
const foreignAttrs = some({
  ...common,
  'xml:lang': fc.constant('en'),
  'xlink:title': text,
  xmlns: fc.constant('urn:x'),
})

const list = (member) => fc.array(member, { maxLength: 3 })
const element = (tags: string[], children: any = fc.constant([]), own: any = attrs) =>
  fc.record({ tag: fc.constantFrom(...tags), attrs: own, children })

const { html } = fc.letrec<any>((tie) => {
  const flow = list(tie('html'))
  const cells = list(element(['tr'], list(element(['td', 'th'], flow))))
  const option = element(['option'], list(text))
  const nested = (...choices) =>
    fc.oneof({ maxDepth: 4, depthIdentifier: 'tree' }, text, ...choices)
  return {
    html: nested(
      element(VOID),
      { weight: 6, arbitrary: element(ORDINARY, flow) },
      element(RAW, list(rawText), fc.constant({ type: 'text/plain' })),
      element(ESCAPED, list(text)),
      element(['noscript'], list(textOf('a', ' '))),
      element(['select'], list(fc.oneof(option, element(['optgroup'], list(option))))),
      element(
        ['table'],
        list(
          fc.oneof(
            element(['caption'], flow),
            element(['colgroup'], list(element(['col']))),
            element(['thead', 'tbody', 'tfoot'], cells),
          ),
        ),
      ),
      element(['svg'], list(tie('svg')), foreignAttrs),
      element(['math'], list(tie('math')), foreignAttrs),
    ),
    svg: nested(
      element(
        words('g text a svg linearGradient style link source textarea'),
        list(tie('svg')),
        foreignAttrs,
      ),
      element(words('foreignObject desc title'), flow, foreignAttrs),
    ),
    math: nested(
      element(words('mrow mfrac semantics annotation-xml style'), list(tie('math')), foreignAttrs),
      element(words('mi mo mn ms mtext'), flow, foreignAttrs),
      element(['annotation-xml'], flow, fc.constant({ encoding: 'text/html' })),
    ),
  }
})

const build = (node) =>
  typeof node === 'string' ? node : m(node.tag, node.attrs, node.children.map(build))
const childrenOf = (node): any[] => {
  const parent = node instanceof HTMLTemplateElement ? node.content : node
  return [...Reflect.get(Node.prototype, 'childNodes', parent)]
}
const member = (element, name) => Reflect.get(Element.prototype, name, element)
// An element named `createElement` may be in the page.
const newRoot = (innerHTML = ''): HTMLElement =>
  Object.assign(Document.prototype.createElement.call(document, 'div'), { innerHTML })

/** Whether HTML can express this nesting, which it cannot for a `div` in a `p`. */
function isExpressible(nodes): boolean {
  const elements = (nodes) => nodes.filter((node) => node.tag)
  const markup = (nodes, isHtml = true) =>
    elements(nodes)
      .map(({ tag, attrs, children }) => {
        const start = `<${tag} encoding="${attrs.encoding}">`
        const holdsHtml = attrs.encoding || /^(foreignObject|desc|title|m[inos]|mtext)$/.test(tag)
        return isHtml && VOID.includes(tag)
          ? start
          : `${start}${markup(children, !/^(svg|math)$/.test(tag) && (isHtml || holdsHtml))}</${tag}>`
      })
      .join('')
  const wanted = (nodes) =>
    elements(nodes).map(({ tag, children }) => `${tag}(${wanted(children)})`)
  const parsed = (node) =>
    childrenOf(node).map((child) => `${member(child, 'localName')}(${parsed(child)})`)
  return `${wanted(nodes)}` === `${parsed(newRoot(markup(nodes)))}`
}

function outline(node): string {
  return childrenOf(node)
    .map((child) => {
      if (child instanceof Text)
        return JSON.stringify(child.data).slice(1, -1).replaceAll('<', '\\<')
      const attributes = [...member(child, 'attributes')].map(({ namespaceURI, name, value }) => {
        if (name === 'style') value = Object.assign(newRoot().style, { cssText: value }).cssText
        return `${namespaceURI ?? ''} ${name}=${JSON.stringify(value)}`
      })
      return `<${member(child, 'namespaceURI')} ${member(child, 'localName')} ${attributes.sort()}>${outline(child)}</>`
    })
    .join('')
}

function same(what: string, found: string, wanted: string): void {
  if (found !== wanted) throw new Error(`${what}:\n${found}\nand not\n${wanted}`)
}

function rendered(nodes): string {
  const root = newRoot()
  render(root, nodes.map(build))
  return outline(root)
}

/** Hydrates the root, and lists the changes to it and to the templates inside. */
export function changesOf(root, view): string[] {
  const observer = new MutationObserver(() => {})
  const watch = (node) => {
    observer.observe(node, { childList: true, attributes: true, characterData: true })
    if (node instanceof HTMLTemplateElement) watch(node.content)
    else childrenOf(node).forEach(watch)
  }
  watch(root)
  hydrate(root, view)
  redraw()
  flush()
  return observer
    .takeRecords()
    .map(({ type, target, attributeName }) => `${type} ${attributeName} of ${target}`)
}

/** Returns the number of views that it tried, or what went wrong. */
export function checkAgreement(parameters): number | string {
  const views = fc.array(html, { minLength: 1, maxLength: 4 }).filter(isExpressible)
  const outcome = fc.check(
    fc.property(views, views, (first, second) => {
      let nodes = first
      const root = document.body.appendChild(newRoot(renderToString(nodes.map(build))))
      try {
        same('Parsed', outline(root), rendered(nodes))
        same('Hydration changed', `${changesOf(root, () => nodes.map(build))}`, '')
        // First a view of the same shape, whose texts must part from those that HTML joined them to.
        const reword = (node, index) =>
          node.tag
            ? { ...node, children: node.children.map(reword) }
            : index % 2
              ? `${node}a`
              : node
        for (nodes of [first.map(reword), second]) {
          redraw()
          flush()
          same('Redrawn', outline(root), rendered(nodes))
        }
      } finally {
        mount(root, null)
        root.remove()
      }
    }),
    parameters,
  )
  return outcome.failed
    ? `${outcome.errorInstance}\n${fc.stringify(outcome.counterexample)}`
    : outcome.numRuns
}
