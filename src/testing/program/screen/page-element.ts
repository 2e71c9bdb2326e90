import { rawText, type Tag, tidy } from './tags'

/** A part of the page, for a check to read. */
export interface PageElement {
  readonly text: string
  /** By lower-case name. `class` has the selector's classes too. */
  readonly attrs: Readonly<Record<string, unknown>>
  /** The elements inside that match tags, `#id`, `.class`, `[name]` and `[name=value]`, with spaces for descendants. */
  readonly find: (selector: string) => PageElement[]
}

const PART = /([#.]?)([\w-]+)|\[([\w-]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\]]*)))?\]/y

type Test = (tag: Tag) => boolean

const hasClass = (classes: string | undefined, word: string): boolean =>
  !!classes?.includes(word) && (classes === word || classes.split(/\s/).includes(word))

function testOf(compound: string, selector: string): Test {
  const tests: Test[] = []
  for (PART.lastIndex = 0; PART.lastIndex < compound.length;) {
    const match = PART.exec(compound)
    if (!match) {
      throw new SyntaxError(
        `"${selector}" is more than find knows: tags, #id, .class, [name] and [name=value].`,
      )
    }
    const [, sign, word, name, ...values] = match
    const wanted = values.find((value) => value !== undefined)
    const key = name?.toLowerCase()
    tests.push(
      sign === '.'
        ? ({ attrs }) => hasClass(attrs.class as string | undefined, word)
        : word
          ? (tag) => word === (sign ? tag.attrs.id : tag.name)
          : wanted === undefined
            ? ({ attrs }) => attrs[key] != null && attrs[key] !== false
            : ({ attrs }) => String(attrs[key]) === wanted,
    )
  }
  return tests.length === 1 ? tests[0] : (tag) => tests.every((test) => test(tag))
}

/** Checks run at every step with the same few selectors. Those may hold data, so it is bounded. */
const compiled = /* @__PURE__ */ new Map<string, Test[]>()

function testsOf(selector: string): Test[] {
  if (compiled.size > 1000) compiled.clear()
  const tests =
    compiled.get(selector) ??
    (selector.match(/(?:\[[^\]]*\]|\S)+/g) ?? ['*']).map((compound) => testOf(compound, selector))
  compiled.set(selector, tests)
  return tests
}

export function matches(tag: Tag, selectors: string): boolean {
  return selectors.split(/,(?![^[]*\])/).some((selector) => {
    const tests = testsOf(selector.trim())
    let left = tests.length - 1
    if (!tests[left](tag)) return false
    for (let at = tag.parent; at && left; at = at.parent) if (tests[left - 1](at)) left--
    return !left
  })
}

export function select(root: Tag, selector: string): Tag[] {
  const tests = testsOf(selector)
  const found: Tag[] = []
  const search = ({ children }: Tag, matched: number): void => {
    for (const child of children) {
      if (typeof child === 'string') continue
      const fits = tests[matched](child)
      const isLast = matched === tests.length - 1
      if (fits && isLast) found.push(child)
      search(child, matched + +(fits && !isLast))
    }
  }
  search(root, 0)
  return found
}

export class TagElement implements PageElement {
  constructor(private readonly tag: Tag) {}

  get text(): string {
    return tidy(rawText(this.tag))
  }

  get attrs(): Tag['attrs'] {
    return this.tag.attrs
  }

  readonly find = (selector: string): PageElement[] =>
    select(this.tag, selector).map((tag) => new TagElement(tag))
}
