import { actionName } from '../program/action-name'
import type { AnyEffect, Effect, Key } from '../program/effect'

/** Any function that an effect may call. */
export type EffectFunction = (...args: never[]) => unknown

interface Conditions {
  /** Milliseconds until it starts, from `Effect.delay`. */
  readonly delay?: number
  /** The key of the innermost `Effect.latest`. */
  readonly key?: Key
  /** The keys of the enclosing scopes, outermost first. */
  readonly scope?: readonly Key[]
}

/** One piece of work in an effect, without its handlers. */
export type EffectDescription<Action = unknown, Message = never> = Conditions &
  (
    | { readonly run: EffectFunction; readonly input: unknown }
    | { readonly action: Action }
    | { readonly cancel: Key }
    | { readonly sequence: readonly (readonly EffectDescription<Action, Message>[])[] }
    | ([Message] extends [never] ? never : { readonly tell: Message })
  )

type Described = EffectDescription<unknown, unknown>

function describe(
  effect: AnyEffect,
  conditions: Conditions,
  toAction: (action: unknown) => unknown,
): Described[] {
  return effect.flatMap((command): Described | Described[] => {
    if (typeof command === 'function') return { run: command, input: undefined, ...conditions }
    const within = (inner: AnyEffect, more: Conditions): Described[] =>
      describe(inner, { ...conditions, ...more }, toAction)
    switch (command.type) {
      case 'action':
        return { action: toAction(command.action), ...conditions }
      case 'tell':
        return { tell: command.message, ...conditions }
      case 'extension':
        return within(command.effect, {})
      case 'cancel':
        return { cancel: command.key, ...conditions }
      case 'map':
        return describe(command.effect, conditions, (inner) =>
          toAction(command.map(inner as never)),
        )
      case 'delay':
        return within(command.effect, { delay: (conditions.delay ?? 0) + command.ms })
      case 'latest':
        return command.effect.length
          ? within(command.effect, { key: command.key })
          : { cancel: command.key, ...conditions }
      case 'scope':
        return within(command.effect, { scope: [...(conditions.scope ?? []), command.key] })
      case 'sequence':
        return {
          sequence: command.effects.map((member) => describe(member, {}, toAction)),
          ...conditions,
        }
      default:
        return { run: command.run, input: command.input, ...conditions }
    }
  })
}

/**
 * Lists what an effect asks for, as plain data that `toEqual` can compare. It performs nothing.
 *
 * @example
 * const [, effect] = update(state, { type: 'typed', text: 'elm' })
 * expect(describeEffect(effect)).toEqual([{ run: search, input: 'elm', delay: 300, key: 'search' }])
 */
export const describeEffect = <Action, Message = never>(
  effect: Effect<Action, Message>,
): EffectDescription<Action, Message>[] =>
  describe(effect, {}, (action) => action) as EffectDescription<Action, Message>[]

export const functionName = (run: EffectFunction): string => run.name || 'anonymous'

/** The description with each function replaced by its name, for people and files. */
export function nameEffect(effect: AnyEffect, withValues = true): object[] {
  const name = (work: Described): object => {
    if ('sequence' in work) return { ...work, sequence: work.sequence.map((all) => all.map(name)) }
    if ('action' in work && !withValues) return { ...work, action: actionName(work.action) }
    if ('tell' in work && !withValues) return { ...work, tell: actionName(work.tell) }
    if (!('run' in work)) return work
    const { run, input, ...conditions } = work
    return {
      run: functionName(run),
      ...(withValues && input !== undefined && { input }),
      ...conditions,
    }
  }
  return describeEffect(effect).map(name)
}
