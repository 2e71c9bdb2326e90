// Draws each layout around the page inside it, each with a crash view of its own.
import type { Dispatch } from '../index'
import type { Crashed, Crashes } from './crashes'
import { contextInside, levelsOf, routesOf, type PagesConfig } from './levels'
import type { Shown } from './state'

export type Boundary = (key: string, draw: () => unknown, crashed: Crashed) => unknown

export const createDraw =
  (config: PagesConfig, boundary: Boundary, crashes: Crashes) =>
  (shown: Shown, dispatch: Dispatch<never>, outermost?: unknown): unknown => {
    const levels = levelsOf(shown)
    crashes.follow(levels, dispatch)
    const { pending, restarts: generation } = shown

    const drawFrom = (depth: number, context: unknown): unknown => {
      const level = levels[depth]
      if (!level) {
        const failed = pending?.crash && (routesOf(config, pending.route)[depth] ?? pending.route)
        // That error was reported when it was thrown.
        return failed ? crashes.show(pending.crash!.error, failed, dispatch) : null
      }
      const page = config.table.find(level.name)
      if (!page) return null
      const member = { ...level, generation }
      const draw = (): unknown => {
        const isLayout = level !== shown.current
        const inner = isLayout ? drawFrom(depth + 1, contextInside({ level, page, context })) : null
        return config.childrenOf(level.name).draw([member], dispatch, context, inner)[0]
      }
      return boundary(`${level.name} ${level.id} ${generation ?? 0}`, draw, (error) =>
        crashes.caught(error, level, dispatch),
      )
    }
    return drawFrom(0, outermost)
  }
