/** An element, whichever view layer described it. Its attrs have lower-case names. */
export interface Tag {
  readonly name: string
  readonly attrs: Record<string, unknown>
  readonly children: (Tag | string)[]
  readonly parent: Tag | undefined
  /** On a DOM, the element itself. */
  readonly element?: HTMLElement
  /** For a popover that is open, a number that is higher the later it was opened. */
  shown?: number | undefined
}

/** The page at one moment. */
export interface Snapshot {
  readonly root: Tag
  /** In the order of the page. */
  readonly tags: Tag[]
  readonly duplicateKeys: string[]
  /** The topmost modal dialog, outside which nothing can be used. */
  readonly modal?: Tag | undefined
  /** Under a screen: the elements that cannot be used, as behind a library's modal dialog. */
  readonly covered?: ReadonlySet<Tag>
  /** Under a screen: whether a library's dialog is open. */
  readonly hasDialog?: boolean
  /** Whether it has what our renderer cannot draw in a test: React, Mithril or a root component. */
  isForeign?: boolean
  /** Whether a view of ours spells a handler as React does, so that a browser never calls it. */
  hasDeadHandler?: boolean
  /** With no DOM, describes something on the page whose state only a DOM can tell. */
  domOnly?: string
}

export const describeTag = ({ name, attrs }: Tag): string =>
  [name, ...`${attrs.class ?? ''}`.split(' ').filter(Boolean)].join('.')

export function closest(tag: Tag | undefined, fits: (tag: Tag) => unknown): Tag | undefined {
  while (tag && !fits(tag)) tag = tag.parent
  return tag
}

export const isInside = (inner: Tag | undefined, outer: Tag): boolean =>
  !!closest(inner, (at) => at === outer)

/** Whether the view has given an attribute, if only as an empty text. */
export const isSet = (attr: unknown): boolean => attr != null && attr !== false

/** The kind of popover that the element is, if it is one. */
export function popoverOf({ attrs: { popover } }: Tag): 'auto' | 'hint' | 'manual' | undefined {
  if (!isSet(popover)) return
  const kind = popover === true ? 'auto' : `${popover}`.toLowerCase() || 'auto'
  return kind === 'auto' || kind === 'hint' ? kind : 'manual'
}

export function tagsWithin(outer: Tag, found: Tag[] = []): Tag[] {
  for (const child of outer.children) {
    if (typeof child !== 'string' && found.push(child)) tagsWithin(child, found)
  }
  return found
}

export const byId = ({ tags }: Snapshot, id: unknown): Tag | undefined =>
  tags.find(({ attrs }) => attrs.id != null && `${attrs.id}` === `${id}`)

export const firstChild = ({ children }: Tag, name: string): Tag | undefined =>
  children.find((child) => (child as Tag).name === name) as Tag | undefined

/** A property of the element's own style. Style sheets are unknown. */
export function styleOf({ attrs: { style } }: Tag, name: string): unknown {
  if (typeof style !== 'string') return (style as Record<string, unknown> | undefined)?.[name]
  return new RegExp(`(?:^|;)\\s*${name}\\s*:\\s*([\\w-]+)`).exec(style)?.[1]
}

/** Whether the element is not rendered, nor anything in it. */
export function isHidden(tag: Tag): boolean {
  const { name, attrs } = tag
  if (attrs.hidden || (attrs.style && styleOf(tag, 'display') === 'none')) return true
  if (name === 'dialog') return !attrs.open && !tag.shown
  return name === 'script' || name === 'style' || name === 'template' || name === 'datalist'
}

export function rawText(node: Tag | string): string {
  if (typeof node === 'string') return node
  let text = ''
  for (const child of node.children)
    if (typeof child === 'string' || !isHidden(child)) text += rawText(child)
  return text
}

export const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim()
