import { combinators } from './effect'
import type { Loop } from './program'
import { sameValue } from './same-value'
import type { Source } from './subscription'
import type { World } from './world'

export interface Running {
  /** The newest description, whose `toAction` is the one in use. Null once it has stopped. */
  source: Source | null
  cleanup?: (() => void) | void
  /** The group that it is in, and for a group the function that follows its descriptions. */
  readonly outer: Running | undefined
  follow?: ReturnType<Nest>
}

/** Starts a group of subscriptions. The result gets each new description of it, and `null` at the end. */
export type Nest = (
  follow: (running: readonly Running[], sources: readonly Source[]) => readonly Running[],
  report: (error: unknown) => void,
) => (source: Source | null) => void

/** Makes the running subscriptions match a list. */
export type SubscriptionRunner = (sources: readonly Source[], cause?: unknown) => void

const pathOf = ({ scopes, key, nest }: Source): string => JSON.stringify([scopes, key, !nest])

/** For each source, the running subscription that it describes again, if there is one. */
function pair(sources: readonly Source[], running: readonly Running[]): (Running | undefined)[] {
  const byPath = new Map<string, Running[]>()
  for (const entry of running) {
    const path = pathOf(entry.source!)
    if (!byPath.get(path)?.push(entry)) byPath.set(path, [entry])
  }
  const claim = (wanted: Source, exactly: boolean): Running | undefined => {
    const candidates = byPath.get(pathOf(wanted)) ?? []
    const at = candidates.findIndex(
      ({ source }) =>
        (!exactly || source!.hint === wanted.hint) && sameValue(source!.input, wanted.input),
    )
    return at < 0 ? undefined : candidates.splice(at, 1)[0]
  }
  // Several may share a key, as all `Sub.every` do. They are told apart by input, hint and order.
  return sources
    .map((source) => claim(source, true))
    .map((entry, index) => entry ?? claim(sources[index], false))
}

/** Most actions describe the same subscriptions again, in the same order. */
const isAgain = (a: Source, b: Source): boolean =>
  a === b ||
  (a.key === b.key &&
    a.hint === b.hint &&
    a.nest === b.nest &&
    a.scopes.length === b.scopes.length &&
    a.scopes.every((scope, index) => scope === b.scopes[index]) &&
    sameValue(a.input, b.input))

const actionOf = ({ source, outer }: Running, value: unknown): unknown => {
  const action = source!.toAction(value as never)
  return outer ? actionOf(outer, action) : action
}

const scopesOf = (entry: Running | undefined): Source['scopes'] =>
  entry ? [...scopesOf(entry.outer), ...entry.source!.scopes] : []

export function createSubscriptionRunner(
  world: World,
  { enqueue, step, perform, report }: Loop,
): SubscriptionRunner {
  let outermost: readonly Running[] = []
  let effectCount = 0
  /** The action that is being followed, and the subscriptions that it ends and starts. */
  let cause: unknown
  const ended: Running[] = []
  const fresh: Running[] = []

  const attempt = (work: () => void, cause?: unknown): void => {
    try {
      work()
    } catch (error) {
      report(error, 'subscription', cause)
    }
  }

  const start = (entry: Running, source: Source): (() => void) | void => {
    const toAction = (value: unknown): unknown => actionOf(entry, value)
    if (source.effect) {
      const key = `\0${effectCount++}`
      perform(
        combinators.latest(key, combinators.map(toAction, source.effect)),
        cause,
        scopesOf(entry),
      )
      return () => perform(combinators.cancel(key), cause)
    }
    return world.listen({ ...source, scopes: scopesOf(entry) }, (value) =>
      attempt(() => {
        if (!entry.source) return
        const action = toAction(value)
        enqueue(() => entry.source && step(action))
      }),
    )
  }

  // Made inside `follow`, these closures would keep the entries that ran before, and theirs in turn.
  const startGroup = (entry: Running, nest: Nest): ReturnType<Nest> =>
    nest(
      (running, sources) => follow(running, sources, entry),
      (error) => report(error, 'subscription', cause),
    )

  const follow = (
    running: readonly Running[],
    sources: readonly Source[],
    outer?: Running,
  ): readonly Running[] => {
    let head = 0
    while (running[head] && sources[head] && isAgain(running[head].source!, sources[head])) head++
    const rest = running.slice(head)
    const paired = rest.length && head < sources.length ? pair(sources.slice(head), rest) : []

    const entries = sources.map((source, index) => {
      const entry = (index < head ? running[index] : paired[index - head]) ?? {
        source: null,
        outer,
      }
      if (source.nest) entry.follow ??= startGroup(entry, source.nest)
      else if (!entry.source) fresh.push(entry)
      entry.source = source
      entry.follow?.(source)
      return entry
    })
    const kept = rest.length ? new Set(paired) : undefined
    for (const entry of rest) {
      if (kept!.has(entry)) continue
      entry.source = null
      entry.follow?.(null)
      ended.push(entry)
    }
    return entries
  }

  return (sources, action) => {
    cause = action
    outermost = follow(outermost, sources)
    for (const entry of ended.splice(0)) attempt(() => entry.cleanup?.(), action)
    for (const entry of fresh.splice(0)) {
      attempt(() => {
        const cleanup = entry.source && start(entry, entry.source)
        // An async `start` has no cleanup, but it may still fail.
        ;(cleanup as PromiseLike<void> | void)?.then?.(null, (error) =>
          report(error, 'subscription', action),
        )
        if (typeof cleanup !== 'function') return
        // `start` itself may have stopped the program.
        if (entry.source) entry.cleanup = cleanup
        else cleanup()
      }, action)
    }
  }
}
