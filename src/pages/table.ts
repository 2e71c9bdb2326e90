import { CodeNotLoaded } from '../part'
import type { Arrival, Page, Row } from './types'

export interface AnyRoute {
  readonly name: string
}
export type AnyTarget = { readonly name: string } | { readonly url: string }
export type AnyPage = Page<AnyRoute, unknown>
export type AnyRows = Readonly<Record<string, Row<AnyRoute, AnyTarget, unknown>>>
type Load = () => Promise<unknown>

/** The code of the pages. It is no part of the state, which only names them. */
export interface PageTable {
  readonly names: readonly string[]
  /** The page, unless it is lazy and has not been loaded. */
  readonly find: (name: string) => AnyPage | undefined
  /** The page, or else an error whose `load` fetches it. */
  readonly get: (name: string) => AnyPage
  readonly loaderOf: (name: string) => Load | undefined
  /** The row's own crash view. */
  readonly crashedOf: (name: string) => ((error: unknown) => unknown) | undefined
  /** The pages whose code has failed to load in this document. */
  readonly failed: Set<string>
  /** Keeps what a page's `load` gave. */
  readonly keep: (name: string, module: unknown) => void
  readonly load: (names?: readonly string[]) => Promise<void>
  readonly guard: (
    route: AnyRoute,
    context: unknown,
    arrival: Arrival,
  ) => 'enter' | 'wait' | AnyTarget
}

function checked(name: string, page: unknown): AnyPage {
  if (
    process.env.NODE_ENV !== 'production' &&
    typeof (Object(page).view ?? Object(page).draw) !== 'function'
  ) {
    throw new TypeError(
      `The page "${name}" has no view. Give a page, { page, guard }, or { load } for a module that is one or exports one as its default.`,
    )
  }
  return page as AnyPage
}

export function createPageTable(rows: AnyRows): PageTable {
  const loaded = new Map<string, AnyPage>()
  const rowOf = (name: string): Partial<Extract<AnyRows[string], { load: unknown }>> => {
    if (Object.hasOwn(rows, name)) return rows[name] as object
    throw new TypeError(
      process.env.NODE_ENV !== 'production'
        ? `The route "${name}" has no page. Add a row for it to createPages.`
        : `The route "${name}" has no page.`,
    )
  }
  const loaderOf = (name: string): Load | undefined => rowOf(name)?.load
  const keep = (name: string, module: unknown): void =>
    void loaded.set(name, checked(name, (module as { default?: unknown })?.default ?? module))
  const load = async (names: readonly string[] = Object.keys(rows)): Promise<void> => {
    const missing = names.filter((name) => !loaded.has(name))
    await Promise.all(missing.map(async (name) => keep(name, await loaderOf(name)!())))
  }

  for (const [name, row] of Object.entries(rows)) {
    if (!loaderOf(name)) loaded.set(name, checked(name, (row as { page?: unknown })?.page ?? row))
  }

  return {
    names: Object.keys(rows),
    find: (name) => loaded.get(name),
    get(name) {
      const page = loaded.get(name)
      if (page) return page
      const message =
        process.env.NODE_ENV !== 'production'
          ? `The code of the page "${name}" is not loaded. Call await pages.load() first.`
          : `The page "${name}" is not loaded.`
      throw new CodeNotLoaded(message, () => load([name]))
    },
    loaderOf,
    crashedOf: (name) => rowOf(name).crashed,
    failed: new Set(),
    keep,
    load,
    guard(route, context, arrival) {
      const { guard } = rowOf(route.name)
      const verdict = guard ? guard(route, context, arrival) : 'enter'
      if (verdict === 'enter' || verdict === 'wait' || Object(verdict) === verdict) return verdict
      throw new TypeError(
        process.env.NODE_ENV !== 'production'
          ? `The guard of "${route.name}" returned ${verdict}. Return 'enter', 'wait', or a target such as { name: 'login' }.`
          : `The guard of "${route.name}" returned ${verdict}.`,
      )
    },
  }
}
