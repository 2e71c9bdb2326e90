import { Sub } from '../index'
import { type Part, subscribeApart } from '../part'
import type { Departure, Visit } from '../router/index'
import { arrive } from './arrive'
import { showHeading } from './document'
import { headingOf } from './head'
import {
  levelsOf,
  placesOf,
  runningOf,
  type PagesConfig,
  withinLayouts,
  withLevels,
} from './levels'
import { type Blockable, countGuarded, createBlocker, guardUnload } from './leaving'
import { prepare } from './loading'
import { type Shown, type Step, stepAction } from './state'
import { step } from './steps'
import type { AnyRoute } from './table'
import { onUser } from './users'

type Action =
  | { readonly type: 'pages'; readonly action: Step }
  | { readonly type: 'page'; readonly name: string; readonly id?: string; readonly action: unknown }

export interface AnyRouter extends Blockable {
  readonly onChange: (toAction: (visit: Visit<AnyRoute>) => Step) => Sub<Step>
  readonly proceed: (departure: Departure) => void
}

function checked(shown: Shown | undefined): Shown {
  if (process.env.NODE_ENV !== 'production' && !shown)
    throw new TypeError('The state has no field "page". Start it with page: pages.init().')
  return shown!
}

export const NO_PAGE: Shown = { current: null, pending: null, leaving: null }

/** The pages as a part, without their view. `question` is for the browser's confirmation, if it asks. */
export function createPart(
  router: AnyRouter,
  config: PagesConfig,
  question: string | false,
): Part<Shown, unknown, unknown, unknown> {
  const { table, childrenOf } = config
  const block = createBlocker(router, config)

  const subscriptions = (shown: Shown, context: unknown): Sub<unknown> => {
    const { current, pending } = shown
    const levels = levelsOf(shown)
    const running = runningOf(config, levels, context)
    const hasHeading = current ? running.length === levels.length : pending?.status === 'failed'
    const guardUnsaved = (): Sub<unknown> => {
      const isUnsaved = running.map(
        ({ page, level, context }) => !!page.unsaved?.(level.state, context),
      )
      // Work that is parked for its user's return would be lost with the document too.
      if (!isUnsaved.includes(true)) return shown.parked && guardUnload()
      const depth = isUnsaved.slice(0, countGuarded(config, shown)).lastIndexOf(true)
      return depth < 0
        ? guardUnload()
        : Sub.map(stepAction, block(placesOf(shown).slice(0, depth + 1)))
    }
    return [
      Sub.map(stepAction, [
        router.onChange((visit) => ({ type: 'visited', visit })),
        prepare(config, shown),
      ]),
      subscribeApart('unsaved', guardUnsaved),
      hasHeading &&
        subscribeApart('title', () =>
          Sub.from({ key: 'title', input: headingOf(shown, running), start: showHeading }),
        ),
      running.map(({ level, context }) =>
        subscribeApart(`page ${level.name}`, () =>
          childrenOf(level.name).subscriptions([level], context),
        ),
      ),
    ]
  }

  return {
    types: ['page', 'pages'],
    init: () => [NO_PAGE, []],
    update(shown, action: Action, context) {
      if (action.type === 'pages')
        return step(config, checked(shown), action.action, question, router.proceed)
      const levels = levelsOf(shown)
      const depth = levels.findIndex(
        ({ name, id }) => name === action.name && id === (action.id ?? id),
      )
      if (depth < 0) return
      const [layouts, level] = [levels.slice(0, depth), levels[depth]]
      // This throws if some of the code is not here.
      for (const { name } of [...layouts, level]) table.get(name)
      const own = runningOf(config, [...layouts, level], context)[depth].context
      const [next, effect] = childrenOf(level.name).update(level, action.action, own)
      return [
        next === level
          ? shown
          : level === shown.current
            ? { ...shown, current: next }
            : withLevels(shown, shown.layouts!.with(depth, next), shown.current),
        withinLayouts(config, layouts, effect),
      ]
    },
    follow: (shown, { parent, contextOf }) => arrive(config, checked(shown), contextOf(parent)),
    // The guards go by the context alone.
    input: () => null,
    onUser: (event, shown, context) => onUser(config, event, checked(shown), context),
    subscriptions,
    needs: (shown, context) =>
      runningOf(config, levelsOf(checked(shown)), context).map(({ level, context }) =>
        childrenOf(level.name).needs([level], context),
      ),
    tools: {
      resume(shown, from) {
        const levels = levelsOf(shown)
        return runningOf(config, levels, from?.context).flatMap(
          ({ level, page, context }, depth) => {
            const first = page.init?.(level.route, context) ?? [level.state, []]
            const effect = childrenOf(level.name).resume(level, first, context)
            return withinLayouts(config, levels.slice(0, depth), effect)
          },
        )
      },
      load: (shown) => table.load(shown && levelsOf(shown).map(({ name }) => name)),
      children: (shown) =>
        levelsOf(shown).flatMap((level) => {
          const program = table.find(level.name)
          return program ? { ...level, program } : []
        }),
      inventory: () => ({
        pages: table.names,
        programs: table.names.flatMap((name) => table.find(name) ?? []),
      }),
    },
  }
}
