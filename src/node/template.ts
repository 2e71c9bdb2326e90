// Makes a page of index.html and what `respond` has rendered.
import { HEAD_MARK } from '../program/host'

/** What `respond` gives to its `document`. */
export interface Rendered {
  readonly head: string
  readonly body: string
  readonly lang?: string | undefined
  readonly script?: boolean
  readonly programs: readonly object[]
}

/** The source file of each export of the modules that the server has imported lazily. */
export type LazyFiles = WeakMap<object, ReadonlySet<string>>

/** The files of the lazy pages and layouts that were rendered, outermost first. */
export const lazyFilesOf = ({ programs }: Rendered, lazy: LazyFiles): string[] =>
  programs.flatMap((program) => [...(lazy.get(program) ?? [])])

const OUTLET = '<!--ulmus-->'
const TAG = /<(?:meta|link)\s(?:"[^"]*"|'[^']*'|[^>"'])*>/gi

const ROOT = /<html(?=[\s>])(?:"[^"]*"|'[^']*'|[^>"'])*>/i
const LANG = /\slang\s*=\s*["']?([^"'\s>]*)["']?/i
/** Comments and other scripts are matched too, so that what is inside them is passed over. */
const SCRIPT_OR_LINK =
  /<!--[^]*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^>"'])*>)[^]*?<\/script\s*>|(<link\s(?:"[^"]*"|'[^']*'|[^>"'])*>)/gi

/** What a tag is known by, as in `name description`. An alternate link is known by its language or type. */
function identityOf(tag: string): string | undefined {
  const by = (names: string): string | undefined =>
    new RegExp(`\\s(${names})\\s*=\\s*["']?([^"'\\s>]+)`, 'i').exec(tag)?.slice(1).join(' ')
  const identity = by('name|property|rel')
  return identity === 'rel alternate' ? (by('hreflang') ?? by('type') ?? identity) : identity
}

/** The file's own language is kept in the mark, for a later page that gives none. */
const withLang = (html: string, lang: string): string =>
  html.replace(ROOT, (tag) => {
    const own = LANG.exec(tag)?.[1] ?? ''
    return `<html lang="${lang}" ${HEAD_MARK}="${own}"${tag.replace(LANG, '').slice('<html'.length)}`
  })

/** Leaves out module scripts and their preloads. In development Vite's client stays, to reload the page. */
const withoutModules = (html: string): string =>
  html.replace(SCRIPT_OR_LINK, (element, script?: string, link?: string) => {
    const tag = script ?? link ?? ''
    const isModule = /\s(type\s*=\s*["']?module|rel\s*=\s*["']?modulepreload)\b/i.test(tag)
    return isModule && !tag.includes('/@vite/client') ? '' : element
  })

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
  const whole = [
    html.slice(0, headEnd),
    html.slice(headEnd, outlet),
    html.slice(outlet + OUTLET.length),
  ]
  const bare = whole.map(withoutModules)
  return ({ head, body, lang, script = true }, assets) => {
    const [top, middle, end] = script ? whole : bare
    const links = assets.map((element) => element.replace(/^<\w+/, withNonce)).join('')
    return (
      setAside(lang === undefined ? top : withLang(top, lang), head) +
      (script ? links : withoutModules(links)) +
      // Users' text in the head is escaped, so this finds only the elements that `respond` wrote.
      head.replace(/<script(?: type="application\/json"|(?=>))/g, withNonce) +
      middle +
      body +
      end
    )
  }
}
