import type { AnyEffect } from '../../src/program/effect'
import { forBrowser, hosted, isForBrowser } from '../../src/program/host'

type Command = AnyEffect[number]

/** Marks an effect function that reads or writes web storage. */
export const inStorage = <Run extends object>(run: Run): Run => forBrowser(hosted(run))

const needsBrowser = (command: Command): boolean =>
  'run' in command
    ? isForBrowser(command.run)
    : 'effects' in command
      ? command.effects.flat().some(needsBrowser)
      : 'effect' in command && command.effect.some(needsBrowser)

const isWrapper = (command: Command): command is Extract<Command, { effect: unknown }> =>
  'effect' in command && (command.type !== 'extension' || !!command.encloses)

/**
 * One side's share of an effect: what uses storage or asks the user is the browser's, and the rest the server's.
 * A sequence stays whole.
 */
export const shareOf = (side: 'browser' | 'server', effect: AnyEffect): AnyEffect =>
  effect.flatMap((command): AnyEffect => {
    if (!needsBrowser(command)) return side === 'server' ? [command] : []
    if (isWrapper(command))
      return [{ ...command, effect: shareOf(side, command.effect) } as Command]
    return side === 'browser' ? [command] : []
  })

/** The same for the effects with which pages and parts start. All else in the effect is kept. */
export const shareOfStarts = (side: 'browser' | 'server', effect: AnyEffect): AnyEffect =>
  effect.flatMap((command): AnyEffect => {
    if ('starts' in command) return shareOf(side, [command])
    return isWrapper(command)
      ? [{ ...command, effect: shareOfStarts(side, command.effect) } as Command]
      : [command]
  })
