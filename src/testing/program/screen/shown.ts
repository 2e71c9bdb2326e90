import type { Tag } from './read-view'

/** A part of the page, for a check to read. */
export interface Shown {
  readonly text: string
  /** By lower-case name. `class` has the selector's classes too. */
  readonly attrs: Readonly<Record<string, unknown>>
  /** The elements inside that match tags, `#id`, `.class`, `[name]` and `[name=value]`, with spaces for descendants. */
  readonly find: (selector: string) => Shown[]
}

export const rawText = (node: Tag | string): string =>
  typeof node === 'string'
    ? node
    : /^(script|style|template)$/.test(node.name)
      ? ''
      : node.children.map(rawText).join('')

export const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim()

export function tagsWithin(outer: Tag, found: Tag[] = []): Tag[] {
  for (const child of outer.children) {
    if (typeof child !== 'string' && found.push(child)) tagsWithin(child, found)
  }
  return found
}

const PART = /([#.]?)([\w-]+)|\[([\w-]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\]]*)))?\]/y

function testOf(compound: string, selector: string): (tag: Tag) => boolean {
  const tests: ((tag: Tag) => boolean)[] = []
  for (PART.lastIndex = 0; PART.lastIndex < compound.length;) {
    const match = PART.exec(compound)
    if (!match) {
      throw new SyntaxError(
        `"${selector}" is more than find knows: tags, #id, .class, [name] and [name=value].`,
      )
    }
    const [, sign, word, name, ...values] = match
    const wanted = values.find((value) => value !== undefined)
    tests.push(({ name: tagName, attrs }) => {
      if (sign === '.') return ` ${attrs.class ?? ''} `.includes(` ${word} `)
      if (word) return word === (sign ? attrs.id : tagName)
      const value = attrs[name.toLowerCase()]
      return wanted === undefined ? value != null && value !== false : String(value) === wanted
    })
  }
  return (tag) => tests.every((test) => test(tag))
}

export function select(root: Tag, selector: string): Tag[] {
  const compounds = selector.match(/(?:\[[^\]]*\]|\S)+/g) ?? []
  return compounds.reduce(
    (outers, compound) =>
      [...new Set(outers.flatMap((outer) => tagsWithin(outer)))].filter(testOf(compound, selector)),
    [root],
  )
}

export const shownOf = (tag: Tag): Shown => ({
  get text() {
    return tidy(rawText(tag))
  },
  attrs: tag.attrs,
  find: (selector) => select(tag, selector).map(shownOf),
})
