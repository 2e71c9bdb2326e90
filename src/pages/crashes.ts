// Shows a page's crash view, and tells of the error that it hides.
import type { Dispatch } from '../index'
import { host, reporterOf, sameError } from '../part'
import type { Current } from './state'

export type Crashed = (error: unknown) => unknown

export const FAILED_TEXT = 'This page has failed. Reload it, or go to another.'

/** The errors that a page's view has thrown in this draw, and in the one before. */
interface Thrown {
  readonly level: Current
  readonly now: unknown[]
  readonly before: readonly unknown[]
}

export interface Crashes {
  /** Notes the levels that are about to be drawn. */
  readonly follow: (levels: readonly Current[], dispatch: Dispatch<never>) => void
  /** Reports what a level's view has thrown, and gives its crash view. */
  readonly caught: (error: unknown, level: Current, dispatch: Dispatch<never>) => unknown
  /** The crash view for an error that has been reported. */
  readonly show: (
    error: unknown,
    level: Pick<Current, 'name'>,
    dispatch: Dispatch<never>,
  ) => unknown
}

/** A page that has crashed is tried again on each redraw. Until it recovers, that is one error. */
export function createCrashes(crashedAt: (name: string) => Crashed): Crashes {
  /** By the running program, and then by the page's name. */
  const thrown = new WeakMap<object, Map<string, Thrown>>()

  function tell(error: unknown, level: Pick<Current, 'name'>, dispatch: Dispatch<never>): void {
    const report = reporterOf(dispatch)
    host?.report(error)
    if (!report) return void (host || console.error(error))
    const byName = thrown.get(report) ?? new Map<string, Thrown>()
    const known = byName.get(level.name) ?? { level: level as Current, now: [], before: [] }
    thrown.set(report, byName.set(level.name, known))
    const isSame = (other: unknown): boolean => sameError(error, other)
    if (known.now.some(isSame)) return
    known.now.push(error)
    if (!known.before.some(isSame)) report(error)
  }

  const show: Crashes['show'] = (error, level, dispatch) => {
    try {
      return crashedAt(level.name)(error)
    } catch (second) {
      tell(second, level, dispatch)
      return FAILED_TEXT
    }
  }

  return {
    show,
    caught: (error, level, dispatch) => (
      tell(error, level, dispatch),
      show(error, level, dispatch)
    ),
    follow(levels, dispatch) {
      const byName = thrown.get(reporterOf(dispatch)!)
      for (const [name, { level: last, now }] of byName ?? []) {
        const level = levels.find((one) => one.name === name && one.id === last.id)
        if (!level) byName!.delete(name)
        else if (level !== last) byName!.set(name, { level, now: [], before: now })
      }
    },
  }
}
