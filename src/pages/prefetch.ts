// Gets a page ready while the user is still on the way to its link. The page does not start: only
// its code is fetched, and what it would read is needed for a while.
import { Effect, Sub } from '../index'
import { CodeNotLoaded, during, effectOf, type Need, type Part } from '../part'
import { watchLinks } from './intent'
import { contextInside, type PagesConfig, routesOf } from './levels'
import { type Current, type Shown, stepAction } from './state'
import type { AnyRoute } from './table'

/** The page of a link that the user may follow. */
interface Ahead {
  readonly url: string
  /** Whether its code has come. */
  readonly isLoaded: boolean
}

type Prefetching = Shown & { readonly ahead?: Ahead | undefined }
type PagesPart = Part<Prefetching, unknown, unknown, unknown>
type Needs = ReturnType<NonNullable<PagesPart['needs']>>

/** A need of the cache gives a reading with a `status`. One of another part may give anything. */
type LoadingNeed = Need<{ readonly status?: unknown } | null | undefined, unknown>

/** The type of `prefetch`. */
export type Prefetch = (part: never, config: never) => unknown

/** After this long a link is no longer thought to be followed, and its page would read afresh. */
const PATIENCE = 10_000

const aheadAction = (ahead?: Ahead): unknown => stepAction({ type: 'ahead', ahead } as never)

const withoutHash = (url: string | undefined): string | undefined => url?.split('#')[0]

function withAhead(shown: Prefetching, ahead: Ahead | undefined): Prefetching {
  const { ahead: before, ...rest } = shown
  const isHere = [shown.current, shown.pending].some((at) => withoutHash(at?.url) === ahead?.url)
  if (!ahead || isHere) return before ? rest : shown
  return before?.url === ahead.url && before.isLoaded >= ahead.isLoaded ? shown : { ...rest, ahead }
}

/** Gives `otherwise` if the work throws. Should the user follow the link, the visit reports that. */
function unlessThrown<Value>(work: () => Value, otherwise: Value): Value {
  try {
    return work()
  } catch (error) {
    if (error instanceof CodeNotLoaded) throw error
    return otherwise
  }
}

function addPrefetch(part: PagesPart, config: PagesConfig): PagesPart {
  const { table, router } = config

  /** The layouts and the page at a URL, if every guard lets the user in. */
  function allowedAt(url: string, context: unknown): AnyRoute[] {
    const routes = routesOf(config, router.parse(url))
    const mayEnter = (route: AnyRoute): boolean =>
      route.name !== 'notFound' && table.guard(route, context, { url, wanted: null }) === 'enter'
    return unlessThrown(() => routes.every(mayEnter), false) ? routes : []
  }

  const needsAt = (url: string, context: unknown): Needs =>
    allowedAt(url, context).map((route) => {
      const page = table.get(route.name)
      const level = { state: page.init ? page.init(route, context)[0] : route } as Current
      const needs = page.needs?.(level.state, context)
      context = contextInside({ level, page, context })
      return needs
    })

  /** The user has not asked for these reads, so the visit must not inherit their failure. */
  function hasFailedAt(url: string, context: unknown): boolean {
    const needs = ([needsAt(url, context)] as unknown[]).flat(Infinity).filter(Boolean)
    return (needs as LoadingNeed[]).some((need) => need.read(context)?.status === 'failed')
  }

  function prepare({ url, isLoaded }: Ahead, context: unknown): Sub<unknown> {
    const names = isLoaded ? [] : allowedAt(url, context).map(({ name }) => name)
    const loading = effectOf({
      type: 'promise',
      run: table.load,
      input: names,
      done: () => aheadAction({ url, isLoaded: true }),
      // The visit tries again, and shows a failure.
      failed: () => aheadAction(),
      loadsCode: true,
    })
    return [
      names.length > 0 && during('prefetch', url, loading),
      isLoaded &&
        unlessThrown(() => hasFailedAt(url, context), false) &&
        during('failure', url, Effect.from({ action: aheadAction() })),
      during('patience', url, Effect.delay(PATIENCE, Effect.from({ action: aheadAction() }))),
    ]
  }

  const links = Sub.map(
    (url: string) => aheadAction({ url: withoutHash(url)!, isLoaded: false }),
    Sub.from({ key: 'prefetch', input: router.href({ url: '/' }), start: watchLinks }),
  )

  return {
    ...part,
    update(shown, action, context) {
      const { type, action: step } = action as { type: string; action?: Record<string, unknown> }
      if (type !== 'pages' || step!.type !== 'ahead') return part.update(shown, action, context)
      return [withAhead(shown, step!.ahead as Ahead | undefined), []]
    },
    follow(before, change) {
      const [shown, effect] = part.follow!(before, change)
      // From the step in which the page enters, it needs its reads itself.
      const hasEntered = shown.current?.url !== before.current?.url
      return [hasEntered ? withAhead(shown, undefined) : shown, effect]
    },
    subscriptions: (shown, context) => [
      part.subscriptions!(shown, context),
      links,
      shown.ahead && prepare(shown.ahead, context),
    ],
    needs: (shown, context) => [
      part.needs!(shown, context),
      shown.ahead?.isLoaded && unlessThrown(() => needsAt(shown.ahead!.url, context), false),
    ],
  }
}

/**
 * For the option of `createPages`: a link fetches its page's code and reads when it is pointed at,
 * focused or touched, unless the user has asked to save data.
 *
 * @example
 * createPages(router, rows, { boundary, prefetch })
 */
export const prefetch: Prefetch = addPrefetch
