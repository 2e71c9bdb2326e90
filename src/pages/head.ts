// What the pages that are shown say of the document: its title, its tags and its HTTP status.
import type { Head, HeadTag } from '../part'
import type { Running } from './levels'
import type { Shown } from './state'

export interface Heading {
  readonly name: string
  readonly layouts: readonly string[]
  readonly title: string | undefined
  readonly tags: readonly HeadTag[]
  readonly status: number
  /** The path to announce the page for. The browser itself announces the first. */
  readonly announced: string | undefined
}

/** A tag whose value may be absent, or a list. */
type Given = readonly [tag: string, by: string, name: string, attribute: string, value: unknown]

function tagsOf(head: Head): Given[] {
  const metas = (by: string, prefix: string, fields: Head['properties'] = {}): Given[] =>
    Object.entries(fields).map(([name, content]) => ['meta', by, prefix + name, 'content', content])
  return [
    ...metas('name', '', { description: head.description, ...head.meta }),
    ['link', 'rel', 'canonical', 'href', head.canonical],
    ...metas('property', 'og:', head.openGraph),
    ...metas('property', '', head.properties),
    ...Object.entries(head.alternates ?? {}).map(([name, href]): Given => [
      'link',
      name.includes('/') ? 'type' : 'hreflang',
      name,
      'href',
      href,
    ]),
    ['script', 'type', 'application/ld+json', '', head.jsonLd && JSON.stringify(head.jsonLd)],
    ['html', '', '', 'lang', head.lang],
  ]
}

/** Where several levels give the same thing, the innermost wins. */
export function headingOf(
  { current, pending, layouts = [] }: Shown,
  running: readonly Running[],
): Heading {
  const { name } = (current ?? pending)!.route
  const tags = new Map<string, Given>()
  let title: string | undefined
  let status = name === 'notFound' ? 404 : 200
  for (const { page, level, context } of running) {
    const ask = <Value>(given: Value | ((state: unknown, context: unknown) => Value)): Value =>
      typeof given === 'function'
        ? (given as (...args: unknown[]) => Value)(level.state, context)
        : given
    title = ask(page.title) ?? title
    status = ask(page.status) || status
    for (const tag of tagsOf(ask(page.head) || {}))
      if (tag[4] != null) tags.set(`${tag.slice(0, 3)}`, tag)
  }
  return {
    name,
    layouts: layouts.map((layout) => layout.name),
    title,
    tags: [...tags.values()].flatMap((tag) =>
      [tag[4]].flat().map((value) => tag.with(4, value) as unknown as HeadTag),
    ),
    status: current ? status : 500,
    announced: current?.followsAnother ? current.url.split(/[?#]/)[0] : undefined,
  }
}
