import { buildQuery } from '../url/build-query'
import { decode, encode } from '../url/escaping'
import { matchPath, normalizePath } from '../url/match'
import { parseQuery } from '../url/parse-query'
import { joinUrl, splitUrl } from '../url/parts'
import { fillPath, type ParameterNames } from '../url/template'
import { changedFields, type QueryDefaults, type QueryOf, readFields } from './query-fields'

export interface Entry {
  readonly path: string
  readonly query?: QueryDefaults
  /** The routes inside it, whose paths go on from its own. Its page is their layout. */
  readonly routes?: Table
  /** For a route inside another: its page is shown over that one's, which keeps its scroll. */
  readonly dialog?: boolean
  /** The names of the routes around it, outermost first. The router fills this in. */
  readonly within?: readonly string[]
}

/** Each route's name, and its path template, alone or with the defaults of its query. */
export type Table = Readonly<Record<string, string | Entry>> & { readonly notFound?: never }

type NamesIn<Row> = ParameterNames<Row extends Entry ? Row['path'] : Row>
type QueryIn<Row> = Row extends { readonly query: infer Defaults }
  ? QueryOf<Defaults>
  : Record<string, never>

/** What a URL means: a row of the table with its values, or `notFound`. */
export type Route<Routes extends Table> =
  | {
      [Name in keyof Routes]: {
        readonly name: Name
        readonly params: { readonly [Param in NamesIn<Routes[Name]>]: string }
        readonly query: QueryIn<Routes[Name]>
        readonly hash: string
      }
    }[keyof Routes]
  | { readonly name: 'notFound'; readonly url: string }

/** Where to go: a row of the table with its values, or a URL of the app. Every `Route` is one. */
export type Target<Routes extends Table> =
  | {
      [Name in keyof Routes]: {
        readonly name: Name
        readonly query?: Partial<QueryIn<Routes[Name]>>
        readonly hash?: string
      } & ([NamesIn<Routes[Name]>] extends [never]
        ? unknown
        : { readonly params: { readonly [Param in NamesIn<Routes[Name]>]: string | number } })
    }[keyof Routes]
  | { readonly url: string }

/** A target of any table. */
export interface SomeTarget {
  readonly name?: string
  readonly params?: Readonly<Record<string, unknown>>
  readonly query?: object
  readonly hash?: string
  readonly url?: string
}

/** A route of any table. */
export interface SomeRoute {
  readonly name: string
  readonly params?: object
  readonly query?: object
  readonly hash?: string
}

const entryOf = (row: string | Entry): Entry => (typeof row === 'string' ? { path: row } : row)

/** Explains a row that could never match. Development only. */
export function checkTable(routes: Table, isInner = false): void {
  for (const [name, row] of Object.entries<string | Entry>(routes)) {
    if (name === 'notFound') {
      throw new TypeError(
        'notFound is the route of a URL that fits no other. Leave it out of routes.',
      )
    }
    if (!/^\/[^?#]*$/.test(entryOf(row).path)) {
      throw new TypeError(
        `The path of the route "${name}" must start with / and have no ? or #. Give a query as { path, query }.`,
      )
    }
    if (entryOf(row).dialog && !isInner) {
      throw new TypeError(
        `The route "${name}" is a dialog, and has no page beneath it. Put it in the routes of that page.`,
      )
    }
    checkTable(entryOf(row).routes ?? {}, true)
  }
}

/** The first row that fits wins. */
export function routeOf<Routes extends Table>(routes: Routes, url: string): Route<Routes> {
  const { path, query, hash } = splitUrl(url)
  const normalized = normalizePath(path)
  for (const [name, row] of Object.entries<string | Entry>(routes)) {
    const entry = entryOf(row)
    const params = matchPath(entry.path, normalized)
    if (!params) continue
    const fields = readFields(entry.query ?? {}, parseQuery(query))
    return { name, params, query: fields, hash: decode(hash) } as Route<Routes>
  }
  return { name: 'notFound', url }
}

/** Spells a URL of the app as a browser would, and refuses one that leads out of it. */
function normalize(url: string): string {
  const root = 'http://app.invalid'
  // Browsers ignore tabs and newlines in a URL, and read a backslash as a slash.
  if (!/^\/(?![\t\n\r]*[/\\])/.test(url)) {
    throw new TypeError(
      process.env.NODE_ENV !== 'production'
        ? `"${url}" is not a URL of this app: those start with one slash. Use a plain link for another site.`
        : `"${url}" is not a URL of this app.`,
    )
  }
  return new URL(root + url).href.slice(root.length).replace(/^\/+/, '/')
}

export function urlOf(
  routes: Table,
  { name = '', params = {}, query, hash = '', url }: SomeTarget,
): string {
  if (url !== undefined) return normalize(url)
  if (!Object.hasOwn(routes, name)) {
    throw new TypeError(
      process.env.NODE_ENV !== 'production'
        ? `There is no route named "${name}". Give { url }, or a name among: ${Object.keys(routes).join(', ')}.`
        : `There is no route named "${name}".`,
    )
  }
  const entry = entryOf(routes[name])
  return normalize(
    joinUrl({
      path: fillPath(entry.path, params),
      query: buildQuery(changedFields(entry.query, query) ?? {}),
      hash: encode(hash),
    }),
  )
}
