import type { AnyEffect, Call, Effect } from '../program/effect'
import { sameValue } from '../program/same-value'
import { type Source, sourcesOf } from '../program/subscription'
import type { Nest } from '../program/subscription-runner'
import { type History, stateAt, type Step } from './history'

type Past = Pick<History, 'start' | 'steps' | 'opening' | 'subscriptions'>

/** The calls of an effect whose outcome the program hears of. */
export const callsIn = (effect: AnyEffect): Call[] =>
  effect.flatMap((command): Call[] => {
    if (typeof command === 'function') return []
    if ('run' in command) return command.done || command.failed ? [command] : []
    if ('effects' in command) return command.effects.flatMap(callsIn)
    return 'effect' in command ? callsIn(command.effect) : []
  })

/** The sources, with each group replaced by those inside it. */
const flatten = (sources: readonly Source[]): Source[] =>
  sources.flatMap((outer) => {
    if (!outer.nest) return outer
    const members: Source[] = []
    const list: Parameters<Nest>[0] = (_, inner) => (members.push(...inner), [])
    // A member that throws starts nothing, and the store has reported it.
    outer.nest(list, () => {})(outer)
    return flatten(members).map((inner) => ({
      ...inner,
      scopes: [...outer.scopes, ...inner.scopes],
      toAction: (value) => outer.toAction(inner.toAction(value) as never),
    }))
  })

/** Every subscription of a state, at any depth. */
export function sourcesAt({ subscriptions }: Past, state: unknown): Source[] {
  try {
    return flatten(sourcesOf(subscriptions?.(state)))
  } catch {
    // The store has reported this too.
    return []
  }
}

const pathOf = ({ scopes, key }: Source): string => JSON.stringify([scopes, key])

function startedBetween(before: readonly Source[], after: readonly Source[]): Effect<unknown> {
  const inputs = new Map<string, unknown[]>()
  for (const source of before) {
    if (source.effect && !inputs.get(pathOf(source))?.push(source.input))
      inputs.set(pathOf(source), [source.input])
  }
  const isOld = (source: Source): boolean =>
    !!inputs.get(pathOf(source))?.some((input) => sameValue(input, source.input))
  return after
    .filter((source) => source.effect && !isOld(source))
    .map(({ toAction, effect }) => ({ type: 'map', map: toAction, effect: effect! }))
}

/** What each step started, with the states that it was worked out for. An edit changes those. */
const started = /* @__PURE__ */ new WeakMap<Step, readonly [unknown, unknown, Effect<unknown>]>()

/** The effects that subscriptions began to perform at a position, such as the requests of a cache. */
export function startedAt(history: Past, position: number): Effect<unknown> {
  if (!position) return history.opening ? startedBetween([], sourcesAt(history, history.start)) : []
  const step = history.steps[position - 1]
  const before = stateAt(history, position - 1)
  if (before === step.state) return []
  const known = started.get(step)
  if (known && known[0] === before && known[1] === step.state) return known[2]
  const effect = startedBetween(sourcesAt(history, before), sourcesAt(history, step.state))
  started.set(step, [before, step.state, effect])
  return effect
}

/** All the work that began at a position: the step's effect, and those of its subscriptions. */
export const workAt = (history: Past, position: number): Effect<unknown> => [
  ...((position ? history.steps[position - 1] : history.opening)?.effect ?? []),
  ...startedAt(history, position),
]
