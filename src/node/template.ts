// Makes a page of index.html and what `respond` has rendered.
import { HEAD_MARK } from '../program/host'

/** What `respond` gives to its `document`. */
export interface Rendered {
  readonly head: string
  readonly body: string
  readonly programs: readonly object[]
}

/** The source file of each export of the modules that the server has imported lazily. */
export type LazyFiles = WeakMap<object, ReadonlySet<string>>

/** The files of the lazy pages and layouts that were rendered, outermost first. */
export const lazyFilesOf = ({ programs }: Rendered, lazy: LazyFiles): string[] =>
  programs.flatMap((program) => [...(lazy.get(program) ?? [])])

const OUTLET = '<!--ulmus-->'
const TAG = /<(?:meta|link)\s(?:"[^"]*"|'[^']*'|[^>"'])*>/gi

/** What a tag is known by, as in `name description`. */
const identityOf = (tag: string): string | undefined =>
  /\s(name|property|rel)\s*=\s*["']?([^"'\s>]+)/i.exec(tag)?.slice(1).join(' ')

/** The file's title gives way to the page's. Its tags wait in templates, for a page that has none. */
function setAside(own: string, head: string): string {
  const given = new Set(head.match(TAG)?.map(identityOf))
  const rest = head.startsWith('<title>') ? own.replace(/<title\b[^]*?<\/title>/i, '') : own
  return rest.replace(TAG, (tag) =>
    given.has(identityOf(tag)) ? `<template ${HEAD_MARK}>${tag}</template>` : tag,
  )
}

/** The attribute for Vite's `html.cspNonce`, which Vite writes in a `meta` tag for its own scripts. */
function nonceIn(html: string): string {
  const meta = html.match(TAG)?.find((tag) => identityOf(tag) === 'property csp-nonce')
  return /\snonce="[^"]*"/.exec(meta ?? '')?.[0] ?? ''
}

/** Checks the text of index.html, and gives the function that fills it. `assets` are elements for the head. */
export function templateOf(
  html: string,
): (rendered: Rendered, assets: readonly string[]) => string {
  const [headEnd, outlet] = [html.search(/<\/head>/i), html.indexOf(OUTLET)]
  if (headEnd < 0 || outlet < headEnd) {
    throw new Error(
      `index.html needs a </head>, and after it ${OUTLET} where the page goes, as in <div id="app">${OUTLET}</div>.`,
    )
  }
  const nonce = nonceIn(html)
  const withNonce = (start: string): string => start + nonce
  return ({ head, body }, assets) =>
    setAside(html.slice(0, headEnd), head) +
    assets.map((element) => element.replace(/^<\w+/, withNonce)).join('') +
    // Users' text in the head is escaped, so this finds only the state's element.
    head.replace(/<script type="application\/json"/, withNonce) +
    html.slice(headEnd, outlet) +
    body +
    html.slice(outlet + OUTLET.length)
}
