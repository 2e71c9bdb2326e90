// Routes inside routes. The router works on one flat table, whose rows know what they are within.
import { tokensOf } from '../url/template'
import { type Entry, routeOf, type SomeRoute, type SomeTarget, type Table, urlOf } from './table'

type Join<Outer extends string, Path extends string> = Outer extends '' | '/'
  ? Path
  : Path extends '/'
    ? Outer
    : `${Outer}${Path}`

type PathOf<Row> = (Row extends Entry ? Row['path'] : Row) & string
type QueryIn<Row> = Row extends { readonly query: infer Query } ? Query : unknown

type RowsOf<Routes, Outer extends string = '', Query = unknown, Within = never> = {
  [Name in keyof Routes]:
    | {
        readonly name: Name
        readonly row: {
          readonly path: Join<Outer, PathOf<Routes[Name]>>
          readonly within: readonly Within[]
        } & (unknown extends Query & QueryIn<Routes[Name]>
          ? unknown
          : { readonly query: Query & QueryIn<Routes[Name]> })
      }
    | (Routes[Name] extends { readonly routes: infer Inner }
        ? RowsOf<
            Inner,
            Join<Outer, PathOf<Routes[Name]>>,
            Query & QueryIn<Routes[Name]>,
            Within | Name
          >
        : never)
}[keyof Routes]

type ByName<Rows> = {
  readonly [
    Each in Rows as Each extends { readonly name: infer Name extends string } ? Name : never
  ]: Each extends { readonly row: infer Row } ? Row : never
}

/** A table with each inner route as a row of its own, which has the whole path and the whole query. */
export type Flattened<Routes extends Table> = [
  Extract<Routes[keyof Routes], { readonly routes: object }>,
] extends [never]
  ? Routes
  : ByName<RowsOf<Routes>> extends infer Flat extends Table
    ? Flat
    : never

/** Inner routes come before their own, so that one with the path `/` is shown at the outer's URL. */
export function flatten(
  routes: Table,
  outer?: Entry,
  flat: Record<string, Entry> = {},
): Record<string, Entry> {
  for (const [name, row] of Object.entries<string | Entry>(routes)) {
    const own = typeof row === 'string' ? { path: row } : row
    const base = outer?.path.replace(/\/$/, '') ?? ''
    const entry: Entry = {
      ...own,
      path: base && own.path === '/' ? base : base + own.path,
      query: { ...outer?.query, ...own.query },
      within: outer?.within ?? [],
    }
    if (own.routes) flatten(own.routes, { ...entry, within: [...entry.within!, name] }, flat)
    if (process.env.NODE_ENV !== 'production' && Object.hasOwn(flat, name))
      throw new TypeError(
        `Two routes are named "${name}". Give each a name of its own, at any depth.`,
      )
    flat[name] = entry
  }
  return flat
}

const pick = (from: object | undefined, names: readonly string[]): object =>
  Object.fromEntries(Object.entries(from ?? {}).filter(([name]) => names.includes(name)))

/** The routes around a route, outermost first, each with its own share of the values. */
export const layoutsOf = (flat: Readonly<Record<string, Entry>>, route: SomeRoute): SomeRoute[] =>
  (flat[route.name]?.within ?? []).map((name) => ({
    name,
    params: pick(
      route.params,
      tokensOf(flat[name].path).flatMap((token) => (typeof token === 'string' ? [] : token.name)),
    ),
    query: pick(route.query, Object.keys(flat[name].query!)),
    hash: '',
  }))

/** The path of the page at a URL, and then that of each dialog which is open over it. */
export function layersOf(flat: Readonly<Record<string, Entry>>, url: string): string[] {
  if (!Object.values(flat).some(({ dialog }) => dialog)) return [url]
  const { name, params } = routeOf(flat as Table, url) as SomeRoute
  const names = [...(flat[name]?.within ?? []), name]
  const dialogs = names.filter((name, depth) => depth && flat[name].dialog)
  const page = dialogs.length ? names[names.indexOf(dialogs[0]) - 1] : name
  try {
    return [page, ...dialogs].map((name) => urlOf(flat, { name, params } as SomeTarget))
  } catch {
    // It fits no route, or has a parameter such as `..`, to which there can be no link.
    return [url]
  }
}
