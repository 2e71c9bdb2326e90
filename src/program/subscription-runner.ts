import { combinators } from './effect'
import type { Loop } from './program'
import { sameValue } from './same-value'
import type { Source } from './subscription'
import type { World } from './world'

interface Running {
  /** The newest description, whose `toAction` is the one in use. Null once it has stopped. */
  source: Source | null
  cleanup?: (() => void) | void
}

/** Makes the running subscriptions match a list. */
export type SubscriptionRunner = (sources: readonly Source[], cause?: unknown) => void

const pathOf = ({ scopes, key }: Source): string => JSON.stringify([scopes, key])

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

export function createSubscriptionRunner(
  world: World,
  { enqueue, step, perform, report }: Loop,
): SubscriptionRunner {
  let running: readonly Running[] = []
  let effectCount = 0

  const attempt = (work: () => void, cause?: unknown): void => {
    try {
      work()
    } catch (error) {
      report(error, 'subscription', cause)
    }
  }

  const start = (entry: Running, source: Source, cause: unknown): (() => void) | void => {
    const toAction = (value: unknown): unknown => entry.source!.toAction(value as never)
    if (source.effect) {
      const key = `\0${effectCount++}`
      perform(combinators.latest(key, combinators.map(toAction, source.effect)), cause)
      return () => perform(combinators.cancel(key), cause)
    }
    return world.listen(source, (value) =>
      attempt(() => {
        if (!entry.source) return
        const action = toAction(value)
        enqueue(() => entry.source && step(action))
      }),
    )
  }

  return (sources, cause) => {
    // The very same source needs no comparing, and a child that is unchanged gives its same ones.
    let head = 0
    let tail = 0
    const most = Math.min(sources.length, running.length)
    while (head < most && running[head].source === sources[head]) head++
    while (head + tail < most && running.at(-1 - tail)!.source === sources.at(-1 - tail)) tail++
    const old = running.slice(head, running.length - tail)
    const wanted = sources.slice(head, sources.length - tail)

    const bySource = new Map(old.map((entry) => [entry.source, entry]))
    const left = new Set(old)
    const same = wanted.map((source) => left.delete(bySource.get(source)!) && bySource.get(source))
    const paired = pair(
      wanted.filter((_, index) => !same[index]),
      [...left],
    ).reverse()

    const fresh: Running[] = []
    const middle = wanted.map((source, index) => {
      const kept = same[index] || paired.pop()
      const entry = kept ?? { source }
      if (kept) left.delete(kept)
      else fresh.push(entry)
      entry.source = source
      return entry
    })
    running = running.slice(0, head).concat(middle, running.slice(running.length - tail))

    for (const entry of left) {
      entry.source = null
      attempt(() => entry.cleanup?.(), cause)
    }
    for (const entry of fresh) {
      attempt(() => {
        const cleanup = entry.source && start(entry, entry.source, cause)
        if (typeof cleanup !== 'function') return
        // `start` itself may have stopped the program.
        if (entry.source) entry.cleanup = cleanup
        else cleanup()
      }, cause)
    }
  }
}
