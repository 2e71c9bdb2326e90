// Draws each layout around the page inside it, each with a crash view of its own.
import type { Dispatch } from '../index'
import { host } from '../part'
import { contextInside, levelsOf, routesOf, type Site } from './levels'
import type { Shown } from './state'

export type Crashed = (error: unknown) => unknown
export type Boundary = (key: string, draw: () => unknown, crashed: Crashed) => unknown

/** A crash view that also tells of the error, which would otherwise be hidden. */
export const reporting =
  (crashed: Crashed): Crashed =>
  (error) => {
    ;(host?.report ?? console.error)(error)
    return crashed(error)
  }

export const createDraw =
  (site: Site, boundary: Boundary, crashedAt: (name: string) => Crashed) =>
  (shown: Shown, dispatch: Dispatch<never>, outermost?: unknown): unknown => {
    const levels = levelsOf(shown)
    const { pending } = shown

    const drawFrom = (depth: number, context: unknown): unknown => {
      const level = levels[depth]
      if (!level) {
        const failed = pending?.crash && (routesOf(site, pending.route)[depth] ?? pending.route)
        // That error was reported when it was thrown.
        return failed ? crashedAt(failed.name)(pending.crash!.error) : null
      }
      const page = site.table.find(level.name)
      if (!page) return null
      const draw = (): unknown => {
        const isLayout = level !== shown.current
        const inner = isLayout ? drawFrom(depth + 1, contextInside({ level, page, context })) : null
        return site.childrenOf(level.name).draw([level], dispatch, context, inner)[0]
      }
      return boundary(
        `${level.name} ${level.id}`,
        draw,
        reporting((error) => crashedAt(level.name)(error)),
      )
    }
    return drawFrom(0, outermost)
  }
